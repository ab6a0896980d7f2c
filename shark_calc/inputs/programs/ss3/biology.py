"""A report's life history and selectivity, and what its spawning output is."""

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.ss3.report import SEX, YEAR, Ss3Report
from shark_calc.inputs.programs.ss3.text import Passage, numbers, whole_numbers

_SELECTIVITIES = {"Length": ("LEN_SELEX", "Lsel"), "Age": ("AGE_SELEX", "Asel2")}
_MORPH = {"season": "seas", "morph": "morph"}
_ALIKE = 0.005
_GIVEN_FECUNDITY = (4, 5)  # SS3's maturity options.


def life_history(report: Ss3Report) -> pd.DataFrame:
    if (section := report.find("Biology_at_age_in_endyr")) is None:
        return _brief_life_history(report)
    measured = {
        "length": "len_beg",
        "weight": "wt_beg",
        "fecundity": "mat*fecund",
        "natural_mortality": "m",
    }
    rows = section.table(
        {"sex": SEX, "age": "int_age|age", **_MORPH, **measured},
        {"maturity": "mat_f_natage|mat_numbers"},
    )
    rows = _of_one_morph(report, rows)
    values = pd.DataFrame({name: numbers(rows[name]) for name in (*measured, "maturity")})
    if _is_given_fecundity(report):  # SS3 then knows no maturity, and prints placeholders.
        values["maturity"] = np.nan
    if uses_given_weights(report):  # Its growth curve then decides nothing about weight.
        values["length"] = np.nan
    values.loc[rows["sex"] == "2", ["maturity", "fecundity"]] = np.nan
    return values.assign(sex=report.sex_names(rows["sex"]), age=whole_numbers(section, rows["age"]))


def _brief_life_history(report: Ss3Report) -> pd.DataFrame:
    """A brief report has natural mortality and fecundity at age, and no sizes."""
    section = report.section("Natural_Mortality")
    rows = section.table({"sex": SEX, "year": YEAR, **_MORPH}, by_bin=True)
    rows = _of_one_morph(report, _latest(section, rows, ["sex"], report.last_year))
    rates = _by_bin(rows.drop_duplicates("sex"), ["sex"], "natural_mortality")
    fecundity = rates["size"].map(_fecundity(report, report.last_year)).where(rates["sex"] == "1")
    return rates.rename(columns={"size": "age"}).assign(
        sex=report.sex_names(rates["sex"]),
        fecundity=fecundity,
        **dict.fromkeys(("length", "weight", "maturity"), np.nan),
    )


def selectivity(report: Ss3Report, basis: str) -> pd.DataFrame:
    """By "Length" or "Age". SS3 prints a year only if selectivity may have changed in it."""
    name, factor = _SELECTIVITIES[basis]
    if (section := report.find(name)) is None:
        return pd.DataFrame()
    rows = _latest(section, _factor(section, factor), ["fleet", "sex"], report.last_year)
    rows = _of_one_morph(report, rows) if basis == "Age" else rows
    rows = rows.drop_duplicates(["fleet", "sex"])
    rows = rows.assign(
        fleet=report.fleets(section, rows["fleet"]), sex=report.sex_names(rows["sex"])
    )
    return _by_bin(rows, ["fleet", "sex"], "selectivity").assign(basis=basis)


def uses_given_weights(report: Ss3Report) -> bool:
    """Whether weight and fecundity at age come from wtatage.ss."""
    if (switch := report.definitions.number(r"Empirical_wt_at_age\S*?")) is not None:
        return switch > 0
    weights = report.find("MEAN_BODY_WT(begin)")
    return bool(weights and any("wtatage.ss" in line for line in weights.lines[:3]))


def _is_given_fecundity(report: Ss3Report) -> bool:
    """Whether it is given at age. An older report shows that only by printing it as maturity."""
    if uses_given_weights(report):
        return True
    if (option := report.definitions.number("Maturity")) is not None:
        return option in _GIVEN_FECUNDITY
    try:
        rows = report.section("Biology_at_age_in_endyr").table(
            {"sex": SEX, "maturity": "age_mat", "fecundity": "mat*fecund"}
        )
    except InputError:
        return False
    breeding = rows[rows["sex"].eq("1") & numbers(rows["fecundity"]).gt(0)]
    return bool(len(breeding) and breeding["maturity"].eq(breeding["fecundity"]).all())


def spawning_output(report: Ss3Report) -> str | None:
    """ "biomass" if a female's fecundity is her weight, "numbers" if not, or None if unknown."""
    if uses_given_weights(report) or (section := report.find("BIOLOGY")) is None:
        return None
    try:
        rows = section.table(
            {"weight": "wt_f|wt_len_f", "fecundity": "fec|fecundity"}, {"male": "wt_m|wt_len_m"}
        )
    except InputError:
        return None
    # With one sex, older versions head a column of male weights that they do not print.
    fecundity = rows["fecundity"].where(rows["fecundity"] != "", rows["male"])
    is_weight = numbers(rows["weight"]) == numbers(fecundity)
    if rows.empty or numbers(fecundity).isna().any():
        return None
    return "biomass" if is_weight.all() and not _is_given_fecundity(report) else "numbers"


def share_that_spawns(report: Ss3Report, virgin_spawners: float) -> float | None:
    """In a one-sex model: 1, or the share of females if the number of sexes was given as -1.

    The report does not say which, so the virgin spawning output is worked out again.
    """
    timing = report.definitions.number(r"Spawn_timing_in_season|spawntiming as frac\. of year")
    timing = 0 if report.version.startswith("3.2") else timing
    if report.sexes != 1 or report.shape["seasons"] != 1 or timing is None:
        return None
    try:
        rows = report.section("NUMBERS_AT_AGE").table(
            {"era": "era", "when": "beg/mid", "morph": "morph"}, by_bin=True
        )
        fecundity = _fecundity(report, report.years[0])
    except InputError:
        return None
    rows = rows[rows["era"] == "VIRG"]
    counts = _by_bin(rows, ["when"], "number")
    at_age = counts.groupby(["size", "when"])["number"].sum().unstack()
    is_whole = counts["number"].notna().all() and at_age.index.equals(fecundity.dropna().index)
    if rows["morph"].nunique() != 1 or not {"B", "M"} <= {*at_age} or not is_whole:
        return None
    at_spawning = at_age["B"] * (at_age["M"] / at_age["B"]) ** (2 * timing)
    if not (output := (at_spawning * fecundity).sum()) > 0:
        return None
    share = float(virgin_spawners / output)
    return 1.0 if abs(share - 1) < _ALIKE else round(share, 3)


def _fecundity(report: Ss3Report, year: int) -> pd.Series:
    """By age."""
    section = report.section("AGE_SELEX")
    rows = _of_one_morph(report, _latest(section, _factor(section, "Fecund"), ["sex"], year), False)
    return _by_bin(rows.head(1), [], "fecundity").set_index("size")["fecundity"]


def _factor(section: Passage, factor: str) -> pd.DataFrame:
    columns = {"factor": "factor", "fleet": "fleet", "year": YEAR, "sex": SEX}
    return section.table(
        columns, _MORPH, lambda words: words[0] == factor, by_bin=True, has_gaps=True
    )


def _latest(section: Passage, rows: pd.DataFrame, by: list[str], year: int) -> pd.DataFrame:
    years = whole_numbers(section, rows["year"]).where(lambda years: years <= year)
    return rows[years == years.groupby([rows[name] for name in by]).transform("max")]


def _of_one_morph(report: Ss3Report, rows: pd.DataFrame, first_season: bool = True) -> pd.DataFrame:
    """For each sex, the middle platoon of the first growth pattern."""
    rows = rows[rows["season"] == "1"] if first_season else rows
    middle = (report.shape["platoons"] or 1) // 2
    rank = numbers(rows["morph"]).groupby(rows["sex"]).rank(method="dense")
    return rows[rank == np.minimum(middle + 1, rank.groupby(rows["sex"]).transform("max"))]


def _by_bin(rows: pd.DataFrame, keys: list[str], name: str) -> pd.DataFrame:
    """One row for each age or length that heads a column, as `size`."""
    bins = [column for column in rows if column[0].isdecimal()]
    long = rows.melt(keys, bins, "size", name, ignore_index=False).sort_index(kind="stable")
    return long.assign(size=numbers(long["size"]), **{name: numbers(long[name])})
