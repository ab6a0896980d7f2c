"""The stock and its ratios by year, from SS3's derived quantities or from draws of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.imported.normal_draws import correlation_matrix, normal_draws
from shark_calc.assessment.analyses.imported.ss3.bases import BratioBasis, FBasis

_FARTHEST = 100  # In logarithms. A value near 0 can have a CV that would overflow.


def yearly(values: pd.DataFrame, name: str, years: Sequence[int]) -> FloatArray:
    """By [draw, year], from a frame with a column for each label. NaN where there is none."""
    return values.reindex(columns=[f"{name}_{year}" for year in years]).to_numpy(float)


def series_of(values: pd.DataFrame, years: Sequence[int], basis: FBasis) -> dict[str, FloatArray]:
    """Each by [draw, year]. SS3 prints no F for a year without catch."""

    def single(label: str) -> FloatArray:
        return values[[label]].to_numpy(float)

    spawners, printed = yearly(values, "SSB", years), yearly(values, "F", years)
    is_printed = np.array([f"F_{year}" in values for year in years])
    printed = np.where(is_printed, np.exp(printed) if basis.is_log else printed, 0)
    fishing = printed * single(basis.over) if basis.over else printed
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "stock_ratio": spawners / single("SSB_MSY"),
            "f_ratio": printed if basis.over == "annF_MSY" else fishing / single("annF_MSY"),
            "depletion": spawners / single("SSB_Virgin"),
            "spawners": spawners,
            "recruits": yearly(values, "Recr", years),
            "fishing_mortality": fishing,
        }


def standard_errors(
    quantities: pd.DataFrame, trajectory: pd.DataFrame, basis: FBasis, bratio: BratioBasis
) -> pd.DataFrame | None:
    """Those that the report gives. That of any other ratio needs a covariance."""
    if quantities["sd"].isna().all():
        return None
    years = [*trajectory["year"]]
    cv = relative_errors(quantities, basis).to_frame().T
    printed = {
        "spawners": "SSB",
        "recruits": "Recr",
        {None: "fishing_mortality", "annF_MSY": "f_ratio"}.get(basis.over): "F",
        bratio.is_like: "Bratio",
    }
    errors = {
        column: trajectory[column] * yearly(cv, label, years)[0]
        for column, label in printed.items()
        if column in trajectory
    }
    return pd.DataFrame({"year": years, **errors})


def relative_errors(quantities: pd.DataFrame, basis: FBasis) -> pd.Series:
    """The SD of each quantity's logarithm, by the delta method, as SS3 has that of ln(SSB)."""
    value, sd = quantities["value"], quantities["sd"]
    return (sd / value.abs()).mask(value == 0, 0 * sd).mask(_is_log(quantities, basis), sd)


def covariance_draws(
    quantities: pd.DataFrame, pairs: pd.DataFrame, basis: FBasis, seed: int
) -> pd.DataFrame:
    """Lognormal, since each quantity is positive. One with no variance keeps its value."""
    labels = quantities.index[quantities.index.isin([*pairs["first"], *pairs["second"]])]
    correlation = correlation_matrix(pairs, labels)
    spread = relative_errors(quantities, basis)[labels].fillna(0).to_numpy(float)
    errors = normal_draws(np.zeros(len(labels)), spread, correlation, seed)
    errors = pd.DataFrame(errors, columns=labels).reindex(columns=quantities.index, fill_value=0.0)
    value = quantities["value"].to_numpy(float)
    drawn = np.where(
        _is_log(quantities, basis),
        value + errors,
        value * np.exp(errors.clip(-_FARTHEST, _FARTHEST)),
    )
    return pd.DataFrame(drawn, columns=quantities.index)


def _is_log(quantities: pd.DataFrame, basis: FBasis) -> np.ndarray:
    return quantities.index.str.fullmatch(r"F_\d+") & basis.is_log
