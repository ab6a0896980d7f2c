"""What a catch-free run says of itself in its `ModelFit`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.catch_free.assumptions import belief_prior
from shark_calc.assessment.analyses.catch_free.estimates import headline
from shark_calc.assessment.fit_tables import PriorRow, SettingRow
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.used_priors import prior_row
from shark_calc.assessment.used_settings import setting_rows
from shark_calc.errors import AnalysisError
from shark_calc.headings import heading
from shark_calc.inference.priors import Prior
from shark_calc.inputs.sections.catch_free import CatchFreeSettings, FleetSettings, Mcmc
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.posterior import evaluate, misfit, prior_penalty
from shark_calc.models.catch_free.quantities import Trajectory

MEASURES = Measures(
    stock_size="spawning output",
    stock_unit="share of unfished pups",
    stock_symbol="SSB",
    fishing="the F of the most heavily fished age",
)


def priors(found: CatchFreeFit, settings: CatchFreeSettings) -> pd.DataFrame:
    rows = [
        prior_row("pup_survival", "Pup survival", _survival(found), settings.pup_survival),
        *_fishing_priors(found, settings),
    ]
    for belief in found.model.relative_biomass:
        if belief.cv:  # One without is fitted like an index value, so the settings list it.
            name, label = f"relative_biomass/{belief.year}", f"B_{{{belief.year}}}/B_{{0}}"
            rows.append(prior_row(name, label, belief_prior(belief), is_stated=True))
    return fit_tables.priors_frame(rows)


def _survival(found: CatchFreeFit) -> Prior | float:
    """Within the search's bounds. A prior with no probability there holds it at the lower one."""
    least = float(found.box.lower[0])
    with suppress(AnalysisError):
        return replace(found.model.pup_survival, lower=least)
    return least


def _fishing_priors(found: CatchFreeFit, settings: CatchFreeSettings) -> Iterator[PriorRow]:
    model, split = found.model, found.model.historic_years
    for fleet in model.fleets:
        periods = settings.fleets.get(fleet.name, FleetSettings())
        # A lone fleet stands for all fishing, whatever its name.
        owner = f", {heading(fleet.name)}" if len(model.fleets) > 1 else ""
        for period, prior, effort in (
            ("historic", fleet.historic_prior, fleet.effort[:split]),
            ("modern", fleet.modern_prior, fleet.effort[split:]),
        ):
            meaning = "F" if (effort == 1).all() else "F per unit effort"
            if period == "modern" and fleet.continues_historic:
                meaning = "F over the last historic F"
            if len(effort):
                label = f"{period.capitalize()} {meaning}{owner}"
                written = getattr(periods, period).prior
                yield prior_row(f"{period}/{fleet.name}", label, prior, written)


def used_settings(
    found: CatchFreeFit, settings: CatchFreeSettings, mcmc: Mcmc, has_effort: bool
) -> pd.DataFrame:
    model = found.model
    worked_out = {
        "series": [series.name for series in model.series],
        "modern_year": model.modern_year,
        "last_year": model.last_year,
        "relative_biomass": {b.year: b.value for b in model.relative_biomass if b.cv is None},
    }
    left_out = ["pup_survival", "fleets"]
    if not has_effort:
        left_out.append("use_effort")
    rows = [*setting_rows(settings, worked_out, left_out)]
    origin = "Stated" if "runs" in mcmc.model_fields_set else "Default"
    rows.append(SettingRow("mcmc.runs", bool(mcmc.runs), origin))
    if mcmc.runs:
        rows += setting_rows(mcmc, left_out=["mcmc.runs"], prefix="mcmc.")
    return fit_tables.settings_frame(rows)


def estimates(found: CatchFreeFit, results: Sequence[Result], draws: Trajectory) -> pd.DataFrame:
    last = found.model.last_year
    rows: dict[tuple[str, int | str], tuple[str, str]] = {
        ("pup_survival", ""): ("Pup survival", ""),
        ("steepness", ""): ("Steepness", ""),
        ("SSBmsy", ""): ("SSB_{MSY}/SSB_{0}", ""),
        ("Fmsy", ""): ("F_{MSY}", "per year"),
        ("F", last): (f"F_{{{last}}}", "per year"),
    }
    mode, values = Output(results), headline(found, draws)
    return fit_tables.estimates_frame(
        fit_tables.estimate_row(
            name, label, mode.number(name, "mode", key), values[name, key], unit, key
        )
        for (name, key), (label, unit) in rows.items()
    )


def likelihood(found: CatchFreeFit) -> pd.Series:
    """These add up to the objective at the mode."""
    position, design, model = found.mode.position, found.design, found.model
    rows = design.observations
    by_row = 0.5 * rows.fitted * misfit(evaluate(position, design)[2], design)
    others = {}
    if model.relative_biomass:
        others["Relative biomass"] = by_row[~rows.series.any(axis=1)].sum()
    others["Deviations in F"] = 0.5 * np.square(unpack(position, design).innovations).sum()
    others["Priors"] = prior_penalty(position, design.penalties)
    names = (series.name for series in model.series)
    return fit_tables.likelihood_series(dict(zip(names, by_row @ rows.series, strict=True)), others)
