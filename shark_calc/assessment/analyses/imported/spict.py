"""A SPiCT run as a `ModelFit`. SPiCT works in continuous time, and a year here is its start."""

from collections.abc import Iterator, Mapping
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.imported import production_parts as parts
from shark_calc.assessment.analyses.imported.normal_draws import correlation_matrix, normal_draws
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.fit_tables import EstimateRow, estimate_row
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.inference.estimate import Check
from shark_calc.inputs.programs.output import ProgramOutput

MAX_GRADIENT = 0.01
_LABELS = {
    "stock_ratio": "logBBmsy",
    "f_ratio": "logFFmsy",
    "depletion": "logBK",
    "biomass": "logB",
    "fishing_mortality": "logF",
}
_KINDS = {"s": "stochastic", "d": "deterministic"}
_Z_80, _Z_95 = NormalDist().inv_cdf(fit_tables.INTERVAL["upper"]), NormalDist().inv_cdf(0.975)
_HESSIAN_FAULTS = {
    "not positive definite": "the Hessian is not positive definite",
    "failed": "SPiCT could not compute the Hessian",
}


def build(output: ProgramOutput, options: ImportOptions) -> ModelFit:
    facts = output.facts
    logs, log_sds = (parts.by_year(output, _LABELS, column) for column in ("value", "sd"))
    quantities = output.tables["quantities"].set_index("label")
    checks = [*_convergence(facts), *_precision(quantities, facts)]
    indices = parts.index_fits(output)
    is_inside = indices["year"].isin(logs.index)
    with np.errstate(over="ignore"):  # A failed fit may have SDs in the thousands.
        trajectory = logs.apply(np.exp)
        draws = _draws(output, logs, log_sds, options.seed)
        estimates = fit_tables.estimates_frame(_estimates(quantities, facts, options.unit))
    errors = (trajectory * log_sds).dropna(axis="columns")
    warnings = [
        *output.warnings,
        *fit_tables.remedies(checks),
        *parts.unit_warnings(output, options.unit),
        *_reference_warnings(facts),
        *_uncertainty_warnings(facts, draws is not None, "stock_ratio" in errors),
        *_outside_warnings(indices[~is_inside]),
    ]
    seasonal = ", without its seasonal pattern" if facts["seasons"] > 1 else ""
    return ModelFit(
        trajectory=trajectory.reset_index(),
        measures=Measures(
            stock_size="exploitable biomass",
            stock_unit=options.unit,
            fishing=f"instantaneous fishing mortality at the start of the year{seasonal}",
            depletion_symbol="B/K",
            catch_unit=options.unit,
        ),
        estimator="maximum_likelihood",
        draws=draws,
        uncertainty=None if draws is None else "curvature",
        standard_errors=errors.reset_index() if draws is None and errors.size else None,
        estimates=estimates,
        index_fits=indices[is_inside].reset_index(drop=True),
        priors=parts.priors(output, _prior_words(options.unit)),
        settings=parts.settings(_settings(output)),
        checks=fit_tables.checks_frame(checks),
        catch=parts.total_catch(output),
        details=parts.details(output),
        warnings=tuple(warnings),
        faults=tuple(_faults(facts)),
    )


def _draws(
    output: ProgramOutput, logs: pd.DataFrame, log_sds: pd.DataFrame, seed: int
) -> pd.DataFrame | None:
    if (pairs := output.tables.get("correlations")) is None:
        return None
    labels = pd.Index([f"{label}_{year}" for label in _LABELS.values() for year in logs.index])
    correlation = correlation_matrix(pairs, labels)
    mean, sd = (frame.to_numpy().ravel(order="F") for frame in (logs, log_sds))
    series = np.split(np.exp(normal_draws(mean, sd, correlation, seed)), len(_LABELS), axis=1)
    return fit_tables.draws_frame(logs.index.to_numpy(), dict(zip(_LABELS, series, strict=True)))


def _estimates(
    quantities: pd.DataFrame, facts: Mapping[str, Any], unit: str
) -> Iterator[EstimateRow]:
    """The intervals are lognormal, as SPiCT's are."""
    points = {
        "MSY": ("MSY", f"{unit} a year"),
        "Bmsy": ("B_{MSY}", unit),
        "Fmsy": ("F_{MSY}", "per year"),
    }
    used, time = facts["msy_type"], f"{facts['final_time']:.2f}"
    other = "d" if used == "s" else "s"
    rows = [
        *((name, f"log{name}{used}", *words) for name, words in points.items()),
        ("K", "logK", "K", unit),
        ("r", "logr", "r", "per year"),
        ("shape", "logn", "Shape, n", ""),
        *(
            (f"{name}_{_KINDS[other]}", f"log{name}{other}", f"{label}, {_KINDS[other]}", its_unit)
            for name, (label, its_unit) in points.items()
        ),
        ("final_stock_ratio", "logBBmsy_final", f"B_{{{time}}}/B_{{MSY}}", ""),
        ("final_f_ratio", "logFFmsy_final", f"F_{{{time}}}/F_{{MSY}}", ""),
    ]
    values, sds = quantities["value"], quantities["sd"]
    is_valid = np.isfinite(values[[f"log{name}{other}" for name in points]]).all()
    for quantity, key, label, its_unit in rows:
        if is_valid or not quantity.endswith(_KINDS[other]):
            lower, upper = np.exp(values[key] + sds[key] * np.array([-_Z_80, _Z_80]))
            yield EstimateRow(quantity, np.exp(values[key]), lower, upper, its_unit, label, "")
    if (objective := facts["objective"]) is not None and np.isfinite(objective):
        yield estimate_row("objective", "Objective function", objective)


def _convergence(facts: Mapping[str, Any]) -> Iterator[Check]:
    code, gradient, hessian = facts["convergence"], facts["gradient"], facts["hessian"]
    said = f" ({facts['message']})" if facts["message"] else ""
    again = "Fit it again from other starting values, or with priors on what the data cannot tell."
    remedy = f"The optimizer did not converge{said}. {again}"
    yield Check("The optimizer's exit code", code, 0, code == 0, remedy)
    if gradient is not None:
        remedy = f"The largest gradient is {gradient:.2g}, so this may not be the optimum. {again}"
        yield Check("Largest gradient", gradient, MAX_GRADIENT, gradient < MAX_GRADIENT, remedy)
    if hessian in _HESSIAN_FAULTS:
        fault = _HESSIAN_FAULTS[hessian]
        remedy = f"{fault[0].upper()}{fault[1:]}, so the run has no uncertainty. {again}"
    else:
        remedy = (
            "The run has no Hessian, so it has no uncertainty and may not be at an optimum. Fit "
            "it again with inp$do.sd.report = TRUE."
        )
    is_definite = hessian == "positive definite"
    yield Check("Positive definite Hessian", float(is_definite), 0, is_definite, remedy)


def _precision(quantities: pd.DataFrame, facts: Mapping[str, Any]) -> Iterator[Check]:
    """Whether the data determine the shape and the status."""
    log_shape = float(quantities["value"]["logn"])
    peak = float(np.exp(-log_shape / np.expm1(log_shape)))
    remedy = (
        f"The production curve peaks at {peak:.0%} of K, which is implausible. Fit it again with "
        "a tighter prior on its shape, logn."
    )
    limit = 0.1 if peak < 0.5 else 0.9
    yield Check("Bmsy over K", peak, limit, 0.1 < peak < 0.9, remedy, "Plausibility")
    for key, name in (("logBBmsy_final", "B/Bmsy"), ("logFFmsy_final", "F/Fmsy")):
        if np.isfinite(width := 2 * _Z_95 * float(quantities["sd"][key]) / np.log(10)):
            remedy = (
                f"The 95% interval of {name} in {facts['final_time']:.2f} spans {width:.1f} orders "
                "of magnitude, so the data say little of it. Add data or well-founded priors."
            )
            check = f"Orders of magnitude in the 95% interval of {name}"
            yield Check(check, width, 1, bool(width < 1), remedy, "Plausibility")


def _faults(facts: Mapping[str, Any]) -> Iterator[str]:
    if facts["convergence"] != 0:
        yield "the optimizer did not converge"
    if facts["hessian"] in _HESSIAN_FAULTS:
        yield _HESSIAN_FAULTS[facts["hessian"]]


def _reference_warnings(facts: Mapping[str, Any]) -> Iterator[str]:
    if facts["msy_type"] != facts["stated_msy_type"]:
        yield (
            "The run's stochastic reference points are negative or undefined, so status is given "
            "against the deterministic ones, with no uncertainty. For intervals, fit it again with "
            'inp$msytype = "d".'
        )
    if facts["growth_varies"]:
        yield (
            "Productivity varies over time in this run, and each year's F is compared with that "
            "year's Fmsy. The MSY, Fmsy and r that are listed are those at its baseline level."
        )
    elif facts["regimes"] > 1:
        yield (
            f"The run has {facts['regimes']} periods of productivity, and each year is compared "
            "with its own period's reference points. Those that are listed are the last period's."
        )


def _uncertainty_warnings(
    facts: Mapping[str, Any], has_draws: bool, has_errors: bool
) -> Iterator[str]:
    is_explained = (
        facts["hessian"] != "positive definite" or facts["msy_type"] != facts["stated_msy_type"]
    )
    if has_draws or is_explained:
        return
    if has_errors:
        yield (
            "The run holds standard errors but no usable covariances, so it gives no joint "
            "probabilities of status. For those, fit it with inp$getReportCovariance = TRUE."
        )
    else:
        yield (
            "The run holds no standard errors of its yearly status. Fit it again with "
            "inp$reportall = TRUE and inp$reportmode = 0."
        )


def _outside_warnings(outside: pd.DataFrame) -> Iterator[str]:
    if len(outside):
        years = ", ".join(map(str, sorted(set(outside["year"]))))
        yield (
            f"The run also has index values for {years}, outside the years that are shown. They "
            "are left out of the figures and checks of the index fits."
        )


def _prior_words(unit: str) -> dict[str, tuple[str, str]]:
    return {
        "K": ("K", unit),
        "r": ("r", "per year"),
        "m": ("MSY, deterministic", f"{unit} a year"),
        "n": ("Shape, n", ""),
        "ngamma": ("Shape, n", ""),
        "bkfrac": ("Initial B/K", ""),
        "BmsyB0": ("B_{MSY}/K", ""),
        "alpha": ("Index SD over process SD, α", ""),
        "beta": ("Catch SD over the SD of F, β", ""),
        "sdb": ("Process SD of biomass", ""),
        "sdf": ("Process SD of F", ""),
        "sdc": ("Catch SD", ""),
        "sde": ("Effort SD", ""),
        "sdi": ("Index SD", ""),
    }


def _settings(output: ProgramOutput) -> dict[str, Any]:
    facts = output.facts
    is_estimated = output.tables["parameters"].set_index("parameter")["is_estimated"]
    return {
        "Program version": facts["version"],
        "Reference points": _KINDS[facts["msy_type"]].capitalize(),
        "Shape of the production curve": "Estimated" if is_estimated["logn"] else "Fixed",
        "Process error": "Estimated" if is_estimated["logsdb"] else "Fixed",
        "Time step in years": facts["time_step"],
        "Seasons": facts["seasons"],
        "Heavy-tailed errors": facts["robust_errors"].capitalize(),
        "Time at the end of the data": f"{facts['final_time']:.2f}",
    }
