"""The results of an imported run, whatever its program."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.assessment.measures import Measures, unit_at_level
from shark_calc.assessment.model_fit import ModelFit, statistic_of
from shark_calc.assessment.output import Result

_AT_MSY = ("stock_ratio", "f_ratio", "MSY", "retained_MSY", "SSBmsy", "Bmsy", "Fmsy", "SPRmsy")
_AT_THE_ESTIMATE = ("objective",)  # Even where there are draws.


def results_of(fit: ModelFit) -> list[Result]:
    """They were read from files, so even a median has no Monte Carlo error of ours."""
    found = {
        result.name: result
        for result in (*_estimates(fit), *_by_year(fit), *_parameters(fit), *_forecast(fit))
        if np.isfinite(result.value)
    }
    return [*found.values()]


def _unit(measures: Measures, quantity: str, unit: str | None = None) -> str:
    known = {
        "spawners": measures.stock_unit,
        "recruits": "thousand",
        "fishing_mortality": "1/yr",
    } | dict.fromkeys(("biomass", "catch", "overfishing_limit"), measures.catch_unit)
    unit = known.get(quantity, "") if unit is None else unit.replace("per year", "1/yr")
    return unit_at_level(measures, unit) if quantity in _AT_MSY else unit


def _estimates(fit: ModelFit) -> Iterator[Result]:
    for row in fit.estimates.itertuples():
        statistic = "mode" if row.Index in _AT_THE_ESTIMATE else statistic_of(fit)
        unit = _unit(fit.measures, row.Index, row.unit)
        yield Result(row.Index, row.estimate, statistic, row.key, unit)
    yield Result("usable", float(not fit.faults))
    for check in fit.checks.itertuples():
        yield Result("check", check.value, key=check.check)
    for component, value in fit.likelihood.items():
        yield Result("likelihood", value, "mode", str(component))


def _by_year(fit: ModelFit) -> Iterator[Result]:
    yield from _yearly(fit, fit.trajectory, statistic_of(fit))
    if fit.standard_errors is not None:
        yield from _yearly(fit, fit.standard_errors, "sd")
    if fit.catch is not None:
        yield from _yearly(
            fit, fit.catch.rename("catch").rename_axis("year").reset_index(), "value"
        )


def _yearly(
    fit: ModelFit, frame: pd.DataFrame, statistic: str, before: str = ""
) -> Iterator[Result]:
    keys = frame["year"].astype(str)
    if "scenario" in frame:
        keys = frame["scenario"] + ", " + keys
    for name, values in frame.drop(columns="year").select_dtypes("number").items():
        quantity = str(name).removesuffix("_sd")
        its_statistic, unit = statistic if quantity == name else "sd", _unit(fit.measures, quantity)
        for key, value in zip(keys, values, strict=True):
            yield Result(before + quantity, float(value), its_statistic, key, unit)


def _parameters(fit: ModelFit) -> Iterator[Result]:
    if (parameters := fit.details.get("parameters")) is not None:
        for row in parameters[parameters["is_estimated"]].itertuples():
            yield Result("parameter", row.estimate, "estimate", row.parameter)


def _forecast(fit: ModelFit) -> Iterator[Result]:
    if (forecast := fit.details.get("forecast")) is not None:
        yield from _yearly(fit, forecast, statistic_of(fit), "forecast_")
