"""A likelihood profile, from runs that each fix one parameter at another value."""

from collections.abc import Iterator, Sequence

import pandas as pd

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.supplied_refits import (
    SAME_OBJECTIVE,
    fixed_parameters,
    objective,
    why_another_model,
)
from shark_calc.errors import AnalysisError


def run(model: Output, points: Sequence[Output]) -> Output:
    base, fits = model.require_fit(), []
    warnings = [f"A point is left out. {' '.join(p.warnings)}" for p in points if not p.fit]
    for fit in (point.fit for point in points if point.fit):
        reason = why_another_model(base, fit) or ("has no likelihood" * fit.likelihood.empty)
        if reason or "parameters" not in fit.details:
            warnings.append(f"A point is left out. “{fit.label}” {reason or 'has no parameters'}.")
        else:
            fits.append(fit)
    name, *others = _profiled(fits)
    profile = pd.DataFrame(
        {
            "parameter": name,
            "value": _parameters(fit)["estimate"][name],
            "run": fit.label,
            "converged": not fit.faults,
            "Total": objective(fit),
            **fit.likelihood,
        }
        for fit in fits
    )
    profile = profile.sort_values(["value", "Total"]).drop_duplicates("value", ignore_index=True)
    if others:
        warnings.append(f"The profile is drawn against {name}, but {others[0]} changes with it.")
    warnings += _cautions(base, profile, name)
    results = [
        Result("objective", row.Total, "mode", f"{name} {row.value:g}")
        for row in profile.itertuples()
    ]
    return Output(results, {"profile": profile}, warnings=warnings)


def _parameters(fit: ModelFit) -> pd.DataFrame:
    return fit.details["parameters"].set_index("parameter")


def _profiled(fits: Sequence[ModelFit], with_worked_out: bool = False) -> list[str]:
    """The parameters that are fixed in every run, and not at one value."""
    fixed = pd.DataFrame([fixed_parameters(fit, with_worked_out) for fit in fits])
    names = fixed.columns[fixed.notna().all() & (fixed.nunique() > 1)]
    if names.empty and not with_worked_out:
        return _profiled(fits, with_worked_out=True)
    if names.empty:
        raise AnalysisError(
            f"No parameter is fixed at different values in the profile's {len(fits)} readable "
            "runs. Name a folder that holds the runs of one profile, and no other."
        )
    return [*names]


def _cautions(base: ModelFit, profile: pd.DataFrame, name: str) -> Iterator[str]:
    if not profile["converged"].all():
        values = ", ".join(f"{value:g}" for value in profile["value"][~profile["converged"]])
        yield f"The profile's run did not converge where {name} is {values}."
    # SS3 may leave out the prior of a parameter that is fixed, so totals need not compare.
    if "parameters" not in base.details or name in base.priors.index:
        return
    gain = objective(base) - profile["Total"].min()
    if _parameters(base)["is_estimated"].get(name) and gain > SAME_OBJECTIVE:
        yield (
            f"The profile of {name} finds an objective {gain:.2f} below that of the run itself, "
            "which is therefore not at the best optimum. Start the run from that point."
        )
