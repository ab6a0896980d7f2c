"""What a `ModelFit` must hold, so that nothing which reads one has to check."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_integer_dtype, is_numeric_dtype

from shark_calc.assessment import fit_tables
from shark_calc.assessment.measures import RATIOS, Measures
from shark_calc.errors import AnalysisError

if TYPE_CHECKING:
    from shark_calc.assessment.model_fit import ModelFit

Estimator = Literal["posterior_median", "posterior_mode", "maximum_likelihood"]
Uncertainty = Literal["mcmc", "importance_sampling", "curvature", "supplied"]
_ESTIMATORS, _UNCERTAINTIES = get_args(Estimator), get_args(Uncertainty)
_REQUIRED = {
    "trajectory": ["year", "stock_ratio", "f_ratio"],
    "estimates": fit_tables.EstimateRow._fields[1:],
    "index_fits": fit_tables.INDEX_FIT_COLUMNS,
    "priors": fit_tables.PriorRow._fields[1:],
    "settings": fit_tables.SettingRow._fields[1:],
    "checks": fit_tables.CHECK_COLUMNS,
}
_OPTIONAL = {
    "draws": ["draw", "year", "stock_ratio", "f_ratio"],
    "standard_errors": ["year"],
    "parameters": [],
    "predictions": ["draw", "year", "series", "predicted", "log_sd"],
    "densities": ["parameter", "lower", "upper", "prior", "posterior"],
    "projections": ["policy", "level", "year", "stock_ratio", "lower_80", "upper_80"],
}
_TRIAL_YEARS = 2
_EXTREME = "Check the run's settings and inputs for extreme values."


def validate_fit(fit: "ModelFit") -> None:
    """Each step relies on those before it, so the first fault is the one reported."""
    for step in (_layout, _kinds, _trajectory, _draws, _parameters, _data, _catch, _projector):
        for fault in step(fit):
            raise AnalysisError(f"The model's result is not valid: {fault}")


def _layout(fit: "ModelFit") -> Iterator[str]:
    for name, columns in (_REQUIRED | _OPTIONAL).items():
        frame = getattr(fit, name)
        if frame is None and name in _OPTIONAL:
            continue
        if not isinstance(frame, pd.DataFrame):
            yield f"`{name}` is a {type(frame).__name__}. Give a data frame."
        elif missing := [column for column in columns if column not in frame]:
            yield f"`{name}` lacks {', '.join(missing)}. Give it the columns {', '.join(columns)}."
        elif "year" in columns and not is_integer_dtype(frame["year"]):
            yield f"the years of `{name}` are of type {frame['year'].dtype}. Give whole numbers."
        elif frame.empty and name in _OPTIONAL:
            yield f"`{name}` is empty. Give None instead."
    for name in ("estimates", "priors", "settings"):
        if (index := getattr(fit, name).index).has_duplicates:
            yield f'`{name}` lists "{index[index.duplicated()][0]}" twice. List it once.'


def _kinds(fit: "ModelFit") -> Iterator[str]:
    if not isinstance(fit.measures, Measures):
        yield "`measures` is not a Measures. Say with one what stock size and F are."
    for name in ("warnings", "faults"):
        if isinstance(getattr(fit, name), str):
            yield f"`{name}` is one string. Give a tuple of them."
    if fit.estimator not in _ESTIMATORS:
        yield f"`estimator` is {fit.estimator!r}. Use one of {', '.join(_ESTIMATORS)}."
    if fit.draws is None and fit.uncertainty is not None:
        yield "`uncertainty` names the source of draws, but there are none. Give `draws`."
    if fit.draws is not None and fit.uncertainty not in _UNCERTAINTIES:
        yield f"`uncertainty` is {fit.uncertainty!r}. Use one of {', '.join(_UNCERTAINTIES)}."


def _trajectory(fit: "ModelFit") -> Iterator[str]:
    years = fit.trajectory["year"].to_numpy()
    if not len(years):
        yield "`trajectory` is empty. Give it a row for each year."
    if (jumps := np.flatnonzero(np.diff(years) != 1)).size:
        before, after = years[jumps[0] : jumps[0] + 2]
        yield f"`trajectory` goes from {before} to {after}. Give each year once, in order."
    yield from _ratios("trajectory", fit.trajectory, may_be_infinite=False)


def _draws(fit: "ModelFit") -> Iterator[str]:
    if (draws := fit.draws) is None:
        return
    if "depletion" in fit.trajectory and "depletion" not in draws:
        yield "`trajectory` has depletion, but `draws` has not. Give it in both."
    years = fit.trajectory["year"]
    is_complete = 0 < len(draws) == draws["draw"].nunique() * len(years)
    if (
        not (is_complete and draws["year"].isin(years).all())
        or draws.duplicated(["draw", "year"]).any()
    ):
        yield "`draws` does not match `trajectory`. Give every draw one row for each year."
    # A draw with almost no surplus has an Fmsy of 0, and quantiles can still be taken.
    yield from _ratios("draws", draws, may_be_infinite=True)
    if fit.estimator == "posterior_median":
        now = draws[draws["year"] == years.iloc[-1]]
        for name in fit.trajectory.columns.intersection(RATIOS):
            median = fit.trajectory[name].iloc[-1]
            if not 0.999 * now[name].min() <= median <= 1.001 * now[name].max():
                yield f"the last median {name} lies outside all of its draws. Take it from them."


def _parameters(fit: "ModelFit") -> Iterator[str]:
    if not np.isfinite(
        estimates := pd.to_numeric(fit.estimates["estimate"], errors="coerce")
    ).all():
        yield f"the estimate of {np.isfinite(estimates).idxmin()} is not finite. {_EXTREME}"
    if (parameters := fit.parameters) is None:
        return
    if fit.draws is not None and len(parameters) < fit.draws["draw"].nunique():
        yield "`parameters` has fewer rows than there are draws. Give those of every draw."
    if (chain := parameters.get("chain")) is not None and not (
        chain.is_monotonic_increasing and chain.value_counts().nunique() == 1
    ):
        yield "`parameters` mixes its chains. Give them one after another, and equally long."


def _ratios(name: str, frame: pd.DataFrame, may_be_infinite: bool) -> Iterator[str]:
    for column in frame.columns.intersection(RATIOS):
        if not is_numeric_dtype(frame[column]):
            yield f"{column} in `{name}` is of type {frame[column].dtype}. Give numbers."
        values = frame[column].to_numpy(float, na_value=np.nan)
        is_valid = (values >= 0) & (may_be_infinite | np.isfinite(values))
        yield from _first_invalid(name, frame, column, is_valid)


def _data(fit: "ModelFit") -> Iterator[str]:
    fits = fit.index_fits
    for name, column in (("index_fits", "fitted"), ("checks", "passed")):
        if not is_bool_dtype(getattr(fit, name)[column]):
            yield f"{column} in `{name}` is not true or false. Give it as booleans."
    if fits.duplicated(["year", "series"]).any():
        yield "`index_fits` has two rows for one series and year. Give one."
    # An imported run's trajectory may start later than its model does.
    if not (inside := (fits["year"] <= fit.last_year) | ~fits["fitted"]).all():
        year = fits["year"][~inside].iloc[0]
        yield f"`index_fits` has {year}, and `trajectory` has not. Give only the model's years."
    for column in ("observed", "predicted", "log_sd"):
        values = pd.to_numeric(fits[column], errors="coerce").to_numpy(float, na_value=np.nan)
        yield from _first_invalid("index_fits", fits, column, (values > 0) & np.isfinite(values))
    for name in ("likelihood", "catch"):
        series = getattr(fit, name)
        if series is None and name == "catch":
            continue
        if not (isinstance(series, pd.Series) and is_numeric_dtype(series)):
            yield f"`{name}` is not a series of numbers. Give a pandas Series."
        elif series.isna().any():
            yield f"`{name}` has no value for {series.isna().idxmax()}. {_EXTREME}"


def _catch(fit: "ModelFit") -> Iterator[str]:
    if (catch := fit.catch) is None:
        return
    years = catch.index
    is_in_order = is_integer_dtype(years) and years.is_monotonic_increasing and years.is_unique
    if not (is_in_order and years.isin(fit.trajectory["year"]).any()):
        yield "`catch` is not indexed by the model's years. Give each year once, in order."
    if (catch < 0).any():
        yield f"`catch` is negative in {(catch < 0).idxmax()}. Give 0 or more."


def _first_invalid(name: str, frame: pd.DataFrame, column: str, is_valid: Any) -> Iterator[str]:
    if not is_valid.all():
        at = int(is_valid.argmin())
        value, year = frame[column].iloc[at], frame["year"].iloc[at]
        yield f"{column} in `{name}` is {value} in {year}. {_EXTREME}"


def _projector(fit: "ModelFit") -> Iterator[str]:
    if fit.projector is None:
        return
    policies = getattr(fit.projector, "policies", ())
    if "f" not in policies or not callable(getattr(fit.projector, "project", None)):
        yield '`projector` cannot project. Give it `project`, and `policies` with "f" among them.'
    if "catch" in policies and (fit.catch is None or not (fit.catch > 0).any()):
        yield "`projector` takes a catch, but the fit has none to compare it with. Give `catch`."
    if "catch" in policies and not fit.measures.catch_unit:
        yield "`projector` takes a catch in no stated unit. Give `measures` a `catch_unit`."
    if fit.draws is None:
        yield "a projection is judged by its probabilities. Give `draws`, or no `projector`."
        return
    stock, fishing = map(np.asarray, fit.projector.project("f", 0.0, _TRIAL_YEARS))
    is_shaped = stock.shape == fishing.shape and stock.shape[1:] == (_TRIAL_YEARS,)
    if not is_shaped or len(stock) < fit.draws["draw"].nunique():
        yield f"`projector` gave {stock.shape} for {_TRIAL_YEARS} years. Give [draw, year]."
    if not (stock >= 0).all():
        yield f"`projector` gives a stock_ratio of {stock[~(stock >= 0)][0]}. {_EXTREME}"
