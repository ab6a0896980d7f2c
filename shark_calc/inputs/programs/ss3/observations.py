"""A report's catch, its fits to the indices, and which data it has in each year."""

import re

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Warn
from shark_calc.inputs.programs.ss3.estimates import unweighted_fleets
from shark_calc.inputs.programs.ss3.report import YEAR, Ss3Report
from shark_calc.inputs.programs.ss3.text import Passage, numbers, whole_numbers

# By section: the kind of data, and its component of the likelihood.
KINDS_OF_DATA = {
    "INDEX_2": ("Index", "Survey"),
    "DISCARD_OUTPUT": ("Discards", "Discard"),
    "MEAN_BODY_WT_OUTPUT": ("Mean weight", "Mean_body_wt"),
    "FIT_LEN_COMPS": ("Lengths", "Length_comp"),
    "FIT_AGE_COMPS": ("Ages", "Age_comp"),
    "FIT_SIZE_COMPS": ("Other sizes", "SizeFreq"),
}
_HEADER_LINES = 9
_ROUNDING = 1e-5  # Of the ratio of two numbers with six digits.
_PLACE = {"fleet": "fleet", "year": YEAR}


def catch(report: Ss3Report) -> pd.DataFrame:
    """The initial equilibrium and the forecast are no years of catch."""
    try:
        section = report.section("CATCH")
        rows = section.table(
            _PLACE | {"catch": "dead_bio|kill_bio", "numbers": "dead_num|kill_num"}
        )
    except InputError:
        section = report.section("TIME_SERIES")
        rows = _catch_in_time_series(section)
    rows = _placed(report, section, rows[rows["year"].str.upper() != "INIT"])
    rows = rows[rows["year"].between(report.years[0], report.last_year)]
    rows = rows.assign(**{name: numbers(rows[name]).to_numpy() for name in ("catch", "numbers")})
    return summed(rows, ["fleet", "year"], ["catch", "numbers"])


def _catch_in_time_series(section: Passage) -> pd.DataFrame:
    """Older versions give the dead catch only here, in columns for each fleet."""
    fleets = re.findall(r"dead\(B\):_(\d+)", "\n".join(section.lines[:_HEADER_LINES])) or ["1"]
    return pd.concat(
        section.table({"year": YEAR, "catch": f"dead(b):_{n}", "numbers": f"dead(n):_{n}"}).assign(
            fleet=n
        )
        for n in fleets
    )


def summed(rows: pd.DataFrame, by: list[str], columns: list[str]) -> pd.DataFrame:
    """Over seasons and areas, at the first line of each sum. A missing term makes it missing."""
    groups = [rows[name].to_numpy() for name in by]
    totals = rows[columns].groupby(groups).transform("sum").to_numpy(float)
    has_gap = rows[columns].isna().groupby(groups).transform("any").to_numpy(bool)
    sums = dict(zip(columns, np.where(has_gap, np.nan, totals).T, strict=True))
    return rows[by].assign(**sums).drop_duplicates(by)


def indices(report: Ss3Report, likelihood: pd.DataFrame | None, warn: Warn) -> pd.DataFrame:
    """A value that SS3 was told to skip may be a placeholder, and is left out.

    Those that a peel has not seen stay, and so does a whole series that is only predicted.
    """
    section = report.section("INDEX_2")
    rows = section.table(
        _PLACE | {"observed": "obs", "predicted": "exp", "log_sd": "se", "use": "use"},
        {"time": "time|yr.s", "deviation": "dev"},
    )
    rows = _placed(report, section, rows)
    measured = ("observed", "predicted", "log_sd", "deviation")
    rows = rows.assign(**{name: numbers(rows[name]) for name in measured})
    is_used = _is_used(report, rows)
    rows["fitted"] = is_used & ~rows["fleet"].isin(unweighted_fleets(likelihood, "Survey"))
    is_only_predicted = ~is_used.groupby(rows["fleet"]).transform("any")
    is_unseen = rows["year"].gt(report.last_year) & (report.last_year < report.years[1])
    rows = rows[is_used | ((is_only_predicted | is_unseen) & (rows["observed"] > 0))]
    if normal := [name for name, series in rows.groupby("fleet") if _is_normal(series)]:
        warn(f"Errors are not lognormal for {', '.join(normal)}, so that fit is not shown.")
    rows = rows[~rows["fleet"].isin(normal)]
    columns = ["series", "year", "observed", "predicted", "log_sd", "fitted"]
    return rows.assign(series=_series_names(rows))[columns]


def _is_normal(series: pd.DataFrame) -> bool:
    """Whether the printed deviations are plain differences, and not those of logarithms."""
    observed, predicted, printed = series["observed"], series["predicted"], series["deviation"]
    if (observed <= 0).any() or (predicted < 0).any():
        return True
    with np.errstate(divide="ignore"):
        of_logs = (printed - np.log(observed / predicted)).abs()
    # An index that is fitted exactly has deviations of either kind that are all but 0.
    differ = (of_logs > _ROUNDING * (1 + printed.abs())).any()
    return bool(differ and (printed - (observed - predicted)).abs().sum() < of_logs.sum())


def _series_names(rows: pd.DataFrame) -> pd.Series:
    """A fleet with several values in a year gives a series for each time of the year."""
    is_split = rows.duplicated(["fleet", "year"]).groupby(rows["fleet"]).transform("any")
    month = (12 * (numbers(rows["time"]) % 1) + 1).round(1).map(", month {:g}".format)
    names = rows["fleet"].where(~is_split, rows["fleet"] + month.astype(object))
    repeat = rows.groupby([names, "year"]).cumcount()
    return names.where(repeat == 0, names + (repeat + 1).map(" ({})".format).astype(object))


def data_years(report: Ss3Report, name: str, likelihood: pd.DataFrame | None) -> pd.DataFrame:
    """The fleets and years of one of `KINDS_OF_DATA`."""
    section, (kind, component) = report.section(name), KINDS_OF_DATA[name]
    if not any(line.lstrip()[:1].isdecimal() for line in section.lines):
        return pd.DataFrame()
    rows = _placed(report, section, section.table(_PLACE, {"use": "use"}, _is_observation))
    is_weighted = ~rows["fleet"].isin(unweighted_fleets(likelihood, component))
    rows = rows.assign(kind=kind, fitted=_is_used(report, rows) & is_weighted)
    return rows.loc[rows["year"] <= report.last_year, ["kind", "fleet", "year", "fitted"]]


def _is_observation(words: list[str]) -> bool:
    """A summary by fleet follows the samples, with a "#" in each row."""
    return words[0].lstrip("-").isdecimal() and "#" not in words


def _placed(report: Ss3Report, section: Passage, rows: pd.DataFrame) -> pd.DataFrame:
    years = whole_numbers(section, rows["year"]).abs()
    return rows.assign(fleet=report.fleets(section, rows["fleet"]), year=years)


def _is_used(report: Ss3Report, rows: pd.DataFrame) -> pd.Series:
    return ~rows["use"].isin(("skip", "-1")) & (rows["year"] <= report.last_year)
