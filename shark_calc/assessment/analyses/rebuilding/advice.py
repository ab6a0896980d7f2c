"""One run's rebuilding year, deadline, allowable fishing and Kobe II matrix."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.model_fit import Projector
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.projections import reference_levels
from shark_calc.inputs.sections.rebuilding import Settings
from shark_calc.models.rebuilding import largest_level, years_to_rebuild
from shark_calc.models.status import share

YEARS_WITHOUT_A_GENERATION_TIME = 10
_ROUNDING = 1e-9  # Fishing at exactly Fmsy is not overfishing.


def run(settings: Settings, model: Output, spec: ModelSpec, demography: Output | None) -> Output:
    """A run that cannot be projected gives nothing, and the exhibits say so."""
    fit = model.require_fit()
    if not spec.can_project or (projector := fit.projector) is None:
        return Output()
    scales, last_year = reference_levels(fit), fit.last_year
    matrix = pd.DataFrame(_kobe_matrix(projector, settings, scales, last_year))
    results = [
        Result(
            f"kobe_green_at_{r.multiple:g}x_{r.policy}", r.both, "probability", r.year, "", r.error
        )
        for r in matrix.itertuples()
    ]
    years = years_to_rebuild(
        lambda years: projector.project("f", 0.0, years)[0],
        settings.probability,
        settings.most_years,
    )
    if years is not None:
        generation = settings.generation_time or YEARS_WITHOUT_A_GENERATION_TIME
        if demography is not None:
            generation = demography.number("generation_time", "mean")
        deadline = int(years.value) + round(generation)
        results += [
            Result("unfished_year", last_year + years.value, mc_error=years.mc_error),
            Result("generation_time", round(generation), unit="yr"),
            Result("deadline", last_year + deadline, mc_error=years.mc_error),
        ]
        for policy, scale in scales.items():

            def final_ratio(level: float, policy: str = policy) -> FloatArray:
                return projector.project(policy, level, deadline)[0][:, -1]

            if most := largest_level(final_ratio, settings.probability, scale):
                measure = fit.measures.catch_unit if policy == "catch" else "Fmsy"
                results.append(
                    Result(f"largest_{policy}", most.value, unit=measure, mc_error=most.mc_error)
                )
    return Output(results, {"matrix": matrix.drop(columns="error")})


def _kobe_matrix(
    projector: Projector, settings: Settings, scales: dict[str, float], last_year: int
) -> Iterator[dict[str, Any]]:
    policy = "catch" if "catch" in scales else "f"
    multiples = settings.catch_multiples if policy == "catch" else settings.f_multiples
    for multiple in sorted(set(multiples)):
        level = multiple * scales[policy]
        stock_ratio, f_ratio = projector.project(policy, level, max(settings.horizons))
        for horizon in sorted(set(settings.horizons)):
            rebuilt = stock_ratio[:, horizon - 1] >= 1
            restrained = f_ratio[:, horizon - 1] <= 1 + _ROUNDING
            both = share(rebuilt & restrained)
            yield {
                "policy": policy,
                "multiple": multiple,
                "level": level,
                "year": last_year + horizon,
                "above_bmsy": rebuilt.mean(),
                "below_fmsy": restrained.mean(),
                "both": both.value,
                "error": both.mc_error,
            }
