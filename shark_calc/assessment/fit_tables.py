"""The layout of a `ModelFit`'s tables, and the functions with which a model fills them."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.assessment.measures import RATIOS, Measures
from shark_calc.inference.estimate import Check

INTERVAL = {"lower": 0.1, "upper": 0.9}
CHECK_COLUMNS = [field.name for field in fields(Check)]
INDEX_FIT_COLUMNS = ["year", "series", "observed", "predicted", "log_sd", "fitted"]


class EstimateRow(NamedTuple):
    """`quantity` and `key` are those of the result that holds the same number, if one does."""

    quantity: str
    estimate: float
    lower_80: float
    upper_80: float
    unit: str
    label: str
    key: str


class PriorRow(NamedTuple):
    """`terms` are the numbers that define a prior of this `family`, before its bounds apply."""

    parameter: str
    family: str
    terms: Mapping[str, float]
    lower: float
    upper: float
    median: float
    q10: float
    q90: float
    origin: str
    unit: str
    label: str


class SettingRow(NamedTuple):
    key: str
    value: Any
    origin: str


def estimate_row(
    quantity: str,
    label: str,
    estimate: float,
    draws: ArrayLike | None = None,
    unit: str = "",
    key: int | str = "",
) -> EstimateRow:
    """An estimate, with the interval of its equally weighted draws if it has any."""
    limits = [np.nan] * 2 if draws is None else np.quantile(np.asarray(draws), [*INTERVAL.values()])
    return EstimateRow(quantity, float(estimate), limits[0], limits[1], unit, label, str(key))


def lognormal_limits(estimate: Any, standard_error: Any, level: float = 0.8) -> tuple[Any, Any]:
    """The central interval of a positive quantity, whose log SD is taken to be its CV."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        spread = np.exp(NormalDist().inv_cdf((1 + level) / 2) * np.divide(standard_error, estimate))
    return estimate / spread, estimate * spread


def with_error(row: EstimateRow, standard_error: float) -> EstimateRow:
    lower, upper = lognormal_limits(row.estimate, standard_error)
    return row._replace(lower_80=lower, upper_80=upper) if np.isfinite(upper) else row


def estimates_frame(rows: Iterable[EstimateRow] = ()) -> pd.DataFrame:
    return _indexed(rows, EstimateRow._fields)


def priors_frame(rows: Iterable[PriorRow] = ()) -> pd.DataFrame:
    return _indexed(rows, PriorRow._fields)


def settings_frame(rows: Iterable[SettingRow] = ()) -> pd.DataFrame:
    return _indexed(rows, SettingRow._fields, dtype=object)  # Or years would become floats.


def _indexed(rows: Iterable[tuple], columns: tuple[str, ...], dtype: Any = None) -> pd.DataFrame:
    return pd.DataFrame([*rows], columns=columns, dtype=dtype).set_index(columns[0])


def checks_frame(checks: Iterable[Check] = ()) -> pd.DataFrame:
    return pd.DataFrame([*checks], columns=CHECK_COLUMNS).astype({"passed": bool})


def remedies(checks: Iterable[Check]) -> list[str]:
    """Those of the failed checks, once each."""
    return [*dict.fromkeys(check.remedy for check in checks if not check.passed)]


def likelihood_series(
    indices: Mapping[str, ArrayLike] | None = None, others: Mapping[str, ArrayLike] | None = None
) -> pd.Series:
    """From minus the log density of each index and of each other term, at a point or by draw."""
    terms = {f"Index: {name}": term for name, term in (indices or {}).items()} | {**(others or {})}
    means = {name: float(np.mean(np.asarray(term))) for name, term in terms.items()}
    return pd.Series(means, dtype=float, name="negative_log_likelihood").rename_axis("component")


def no_index_fits() -> pd.DataFrame:
    types = (int, str, float, float, float, bool)
    return pd.DataFrame(columns=INDEX_FIT_COLUMNS).astype(
        dict(zip(INDEX_FIT_COLUMNS, types, strict=True))
    )


def draws_frame(years: IntArray, series: Mapping[str, FloatArray]) -> pd.DataFrame:
    """One row for each draw and year, from arrays by [draw, year]."""
    size = len(next(iter(series.values())))
    return pd.DataFrame(
        {
            "draw": np.repeat(np.arange(size), len(years)),
            "year": np.tile(years, size),
            **{name: values.ravel() for name, values in series.items()},
        }
    )


def medians_by_year(draws: pd.DataFrame) -> pd.DataFrame:
    return draws.drop(columns="draw").groupby("year", as_index=False).median()


def evenly_spaced(size: int, most: int) -> IntArray:
    """The positions of at most `most` of `size` draws."""
    kept = min(most, size)
    return np.arange(kept) * size // kept


def with_last_year(
    estimates: pd.DataFrame,
    measures: Measures,
    trajectory: pd.DataFrame,
    draws: pd.DataFrame | None,
    standard_errors: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """A model's own estimates, then the last year's ratios as its trajectory has them."""
    year = int(trajectory["year"].iloc[-1])
    now = {} if draws is None else draws[draws["year"] == year]
    own = estimates.drop(index=[*RATIOS], errors="ignore")[[*EstimateRow._fields[1:]]]
    ratios = (
        estimate_row(name, measures.symbol(name, year), x.iloc[-1], now.get(name), key=year)
        for name in RATIOS
        if (x := trajectory.get(name)) is not None
    )
    if draws is None and standard_errors is not None:
        errors = standard_errors.set_index("year").reindex([year]).iloc[0]
        ratios = (with_error(row, errors.get(row.quantity, np.nan)) for row in [*ratios])
    return estimates_frame([*map(EstimateRow._make, own.itertuples()), *ratios])
