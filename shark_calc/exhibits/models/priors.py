"""The priors of any model, as its own set-up builds them from the settings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from shark_calc.assessment.analyses.production.stock import prepare_stock
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import section_runs
from shark_calc.exhibits.models.settings import changes_table
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.words import heading
from shark_calc.inference import priors
from shark_calc.inputs.priors import LognormalPrior
from shark_calc.inputs.production_stock import LifeTablePrior
from shark_calc.inputs.sections.catch_free import FleetSettings

_QUANTILES = {"Median": 0.5, "10%": 0.1, "90%": 0.9}
_TERMS = {"mean": "mean", "median": "median", "cv": "CV", "sd": "SD", "log_sd": "log SD"}


@dataclass(frozen=True)
class _Parameter:
    """`written` is the prior in the validated settings, if they hold one."""

    label: str
    prior: priors.Prior | float
    written: Any
    is_stated: bool


def prior_table(report: Report, analysis: str) -> TableExhibit:
    """Every prior of the base run, defaults included, and those that each other run changes."""
    runs = {
        name: [_row(parameter) for parameter in _PARAMETERS[analysis](report, settings)]
        for name, settings in section_runs(report, analysis).items()
    }
    note = "The quantiles allow for a prior's bounds; its mean, median and spread do not."
    return changes_table(report, analysis, runs, [note])


def _row(parameter: _Parameter) -> dict[Any, Any]:
    prior, written = parameter.prior, parameter.written
    row: dict[Any, Any] = {"Parameter": parameter.label, "Prior": _describe(prior, written)}
    for title, level in _QUANTILES.items():
        value = float(prior.quantile(level)) if isinstance(prior, priors.Prior) else math.nan
        row["Quantiles", title] = value if math.isfinite(value) else None
    origin = "Stated" if parameter.is_stated else "Default"
    return row | {"Origin": "Life table" if isinstance(written, LifeTablePrior) else origin}


def _describe(prior: priors.Prior | float, written: Any) -> str:
    if not isinstance(prior, priors.Prior):
        return f"Fixed at {_number(prior)}"
    name, terms = "Uniform", dict[str, float]()
    match prior:
        case priors.LogUniform():
            name = "Log-uniform"
        case priors.Normal():
            name, terms = "Normal", {"mean": prior.mean, "SD": prior.sd}
        case priors.InverseGamma():
            name, terms = "Inverse gamma", {"shape": prior.shape, "scale": prior.scale}
        case priors.Lognormal():
            name, terms = "Lognormal", _lognormal_terms(prior, written)
    parts = [name, *(f"{term} {_number(value)}" for term, value in terms.items())]
    if math.isfinite(prior.upper):
        start = f"from {_number(prior.lower)} to" if prior.lower or not terms else "up to"
        parts.append(f"{start} {_number(prior.upper)}")
    elif prior.lower > 0 or (prior.lower == 0 and isinstance(prior, priors.Normal)):
        parts.append(f"from {_number(prior.lower)}")
    return ", ".join(parts)


def _lognormal_terms(prior: priors.Lognormal, written: Any) -> dict[str, float]:
    """In the analyst's own terms, since a mean is easily mistaken for a median."""
    if isinstance(written, LognormalPrior):
        return {term: value for key, term in _TERMS.items() if (value := getattr(written, key))}
    median, cv = math.exp(prior.log_mean), math.sqrt(math.expm1(prior.log_sd**2))
    if isinstance(written, LifeTablePrior):
        return {"mean": median * math.hypot(1, cv), "CV": cv}
    return {"median": median, "CV": cv}


def _number(value: float) -> str:
    """A stated value keeps its digits; a derived one is rounded."""
    is_short = math.isclose(float(f"{value:.4g}"), value, rel_tol=1e-12)
    return format_number(value, ",.10g" if is_short else "4s" if value >= 1000 else "3s")


def _of_production(report: Report, settings: Any) -> Iterator[_Parameter]:
    demography = report.output("demography") if settings.uses_life_table else None
    catch, unit = report.output("catch", settings.catch), report.stock.unit
    stock = prepare_stock(settings, catch, report.output("indices"), demography)
    labels = {
        "K": f"K ({unit})",
        "r": "r (per year)",
        "initial_depletion": f"B_{{{stock.years[0]}}}/K",
        "C0": f"Early catch, C_{{0}} ({unit} a year)",
        "process_variance": "Process variance, σ^{2}",
        "observation_variance": "Estimated index variance",
    }
    for name, prior in stock.priors.items():
        written = getattr(settings.priors, name)
        is_stated = written is not None and name in settings.priors.model_fields_set
        yield _Parameter(labels[name], prior, written, is_stated)


def _of_age_structured(report: Report, settings: Any) -> Iterator[_Parameter]:
    from shark_calc.assessment.analyses.age_structured.setup import prepare  # Loads JAX.

    setup = prepare(
        settings,
        report.output("catch", settings.catch),
        report.output("indices"),
        report.output("life_history"),
        report.output("selectivity") if report.has("selectivity") else None,
        report.stock.unit,
        peel=0,
    )
    used = setup.posterior.priors
    labels = {"virgin_biomass": f"B_{{0}} ({setup.unit})", "pup_survival": "Pup survival, s_{0}"}
    for name, label in labels.items():
        written = getattr(settings.priors, name)
        yield _Parameter(label, used[name], written, written is not None)
    for fleet, written in settings.historical_catch.items():
        label = f"Historical catch, {heading(fleet)} ({setup.unit})"
        yield _Parameter(label, used[f"historical_catch/{fleet}"], written, True)


def _of_catch_free(report: Report, settings: Any) -> Iterator[_Parameter]:
    from shark_calc.assessment.analyses.catch_free.stock import build_model  # Loads JAX.
    from shark_calc.models.catch_free.parameters import LEAST_ALPHA

    model, _ = build_model(
        settings,
        report.output("life_history").state,
        report.output("indices"),
        report.output("selectivity"),
        report.output("effort") if report.has("effort") else None,
    )
    survival, written = model.pup_survival, settings.pup_survival
    survival = replace(survival, lower=max(survival.lower, LEAST_ALPHA / float(model.stock.phi0)))
    yield _Parameter("Pup survival", survival, written, written is not None)
    for fleet in model.fleets:
        periods, split = settings.fleets.get(fleet.name, FleetSettings()), model.historic_years
        for period, prior, effort in (
            ("historic", fleet.historic_prior, fleet.effort[:split]),
            ("modern", fleet.modern_prior, fleet.effort[split:]),
        ):
            meaning = "F" if (effort == 1).all() else "F per unit effort"
            if period == "modern" and fleet.continues_historic:
                meaning = "F over the last historic F"
            written = getattr(periods, period).prior
            if len(effort):
                # A lone fleet stands for all fishing, whatever its name.
                owner = f", {heading(fleet.name)}" if len(model.fleets) > 1 else ""
                label = f"{period.capitalize()} {meaning}{owner}"
                yield _Parameter(label, prior, written, written is not None)
    for belief in model.relative_biomass:
        # One without a CV is fitted like an index value, so the settings table lists it.
        if belief.cv:
            prior = priors.Lognormal.from_median(belief.value, priors.log_sd_from_cv(belief.cv))
            yield _Parameter(f"B_{{{belief.year}}}/B_{{0}}", prior, None, True)


_PARAMETERS: dict[str, Callable[[Report, Any], Iterator[_Parameter]]] = {
    "production": _of_production,
    "state_space": _of_production,
    "age_structured": _of_age_structured,
    "catch_free": _of_catch_free,
}
