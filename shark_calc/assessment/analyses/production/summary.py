"""The numbers that a fit by SIR reports."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result
from shark_calc.inference import weighted
from shark_calc.inference.estimate import Estimate
from shark_calc.inference.priors import Lognormal
from shark_calc.inference.sir_diagnostics import SirDiagnostics
from shark_calc.models.production.indicators import Trajectories, indicators
from shark_calc.models.production.observation_error import ObservationErrorModel


def _result(quantity: str, estimate: Estimate, statistic: str, key: int | str = "") -> Result:
    return Result(quantity, estimate.value, statistic, key, mc_error=estimate.mc_error)


def posterior_results(
    history: Trajectories, parameters: dict[str, FloatArray], weights: FloatArray, unit: str
) -> tuple[list[Result], pd.DataFrame]:
    """Means, medians and CVs; and the quantity and key of those that a far tail dominates."""
    units = {"K": unit, "biomass": unit, "C0": f"{unit}/yr", "MSY": f"{unit}/yr", "r": "1/yr"}
    quantities = {(name, None): values for name, values in parameters.items()} | indicators(history)
    results, tails = [], []
    for (name, year), values in quantities.items():
        key = year or ""
        centres = {
            "mean": weighted.mean(values, weights),
            "median": weighted.quantile(values, weights, 0.5),
        }
        for statistic, estimate in centres.items():
            results.append(
                replace(_result(name, estimate, statistic, key), unit=units.get(name, ""))
            )
        results.append(_result(name, weighted.cv(values, weights), "cv", key))
        if weighted.is_tail_dominated(values, weights):
            tails.append((name, str(key)))
    last = int(history.years[-1])
    for name, statistic, outcome in (
        ("decline", "mean", 1 - quantities["depletion", last]),
        ("stock_ratio", "p_below_1", quantities["stock_ratio", last] < 1),
        ("f_ratio", "p_above_1", quantities["f_ratio", last] > 1),
    ):
        results.append(_result(name, weighted.mean(outcome, weights), statistic, last))
    return results, pd.DataFrame(tails, columns=["quantity", "key"])


def crossing_result(trajectory: pd.DataFrame) -> list[Result]:
    """The year since which median biomass has stayed below Bmsy, if it ends there."""
    above = trajectory.loc[trajectory["stock_ratio"] >= 1, "year"]
    year = trajectory["year"].min() if above.empty else above.max() + 1
    # A median that passes close to Bmsy can fall in either of two years.
    crossing = Result("below_bmsy_since", float(year), "median", unit="year", mc_error=0.15)
    return [crossing] if year <= trajectory["year"].max() else []


def diagnostic_results(diagnostics: SirDiagnostics, statistic: str) -> list[Result]:
    return [_result(name, estimate, statistic) for name, estimate in vars(diagnostics).items()]


def input_results(model: ObservationErrorModel, unit: str) -> Iterator[Result]:
    """What the settings imply, before any fitting."""
    yield Result("catch", float(np.nanmean(model.catch)), "mean", unit=f"{unit}/yr")
    if isinstance(prior := model.priors["r"], Lognormal):
        yield Result("r", prior.log_sd, "prior_log_sd")
    if isinstance(prior := model.priors["initial_depletion"], Lognormal):
        unbounded = replace(prior, lower=0.0, upper=math.inf)
        yield Result("initial_depletion", float(1 - unbounded.cdf(1)), "unbounded_prior_above_1")
