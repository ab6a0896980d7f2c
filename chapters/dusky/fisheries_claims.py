"""The dusky shark chapter: tables that can only be shown as printed, and tests of its claims."""

import re
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.fisheries.indices import trending
from shark_calc.exhibits.fisheries.landings import main_gears, main_region
from shark_calc.exhibits.fisheries.selectivity import selectivity_rows
from shark_calc.exhibits.fisheries.trends import SIGNIFICANCE, whole_series
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

_STATISTICS = {"R²": "R^{2}", "P": "P", "trend": "Trend"}
_PROGRAMS = ("General canvass", "Coastal logbook")
_INDICES = ["VIMS", "LPS", "BLLOP", "CFL", "LPL"]
_PERIODS = {"1994 (-2000)": "All but 2000"}


def size_trend_table(report: Report) -> TableExhibit:
    """Table 2.9."""
    rows: dict[str, dict[Any, Any]] = {}
    for place, column in _printed(report, "Table 2.9"):
        source, years = place.split(" ", 1)
        measure, statistic = column.split()
        start = {"Years": _PERIODS.get(years, years.replace("-", "–")), "Source": source}
        cell = report.printed("dusky", "Table 2.9", place, column)
        if statistic == "trend":
            cell = replace(cell, text=re.sub("e$", "ing", cell.text))
        rows.setdefault(place, start)[measure, _STATISTICS[statistic]] = cell
    notes = ["The errata appear to be correlations that were not squared."]
    return build_table(rows.values(), group="Source", notes=notes)


def weight_declines(report: Report) -> list[str]:
    """The sources whose whole series of mean weights falls significantly in Table 2.9."""
    whole: dict[str, str] = {}
    for place, _ in _printed(report, "Table 2.9"):
        whole.setdefault(place.split()[0], place)

    def cell(place: str, column: str) -> str:
        return str(report.printed("dusky", "Table 2.9", place, f"Weight {column}"))

    return [
        source
        for source, place in whole.items()
        if cell(place, "trend").startswith("decreas") and float(cell(place, "P")) < SIGNIFICANCE
    ]


def selectivity_table(report: Report) -> TableExhibit:
    """Table 2.17: the curves in use, with the printed catch curves of those that are stated."""
    rows, printed = selectivity_rows(report), _printed(report, "Table 2.17")
    for row in rows:
        stated = row.pop("Source") == "stated"
        for column in ("Intercept", "Slope"):
            if stated and (row["Curve"], column) in printed:
                cell = report.printed("dusky", "Table 2.17", row["Curve"], column)
                row["Catch curve", column] = cell
    return build_table(rows)


def share(report: Report, name: str, statistic: str = "mean") -> InlineValue:
    return report.value(f"catch_summary/base/share/{name}/{statistic}", ".0%")


def regional_share(report: Report, program: str, region: str) -> InlineValue:
    value = report.value(f"catch_summary/base/region_share_{program}/{region}/value", ".0f")
    return replace(value, text=f"{value}%")


def decline(report: Report, series_and_years: str) -> InlineValue:
    return report.value(f"index_trends/base/decline/{series_and_years}/value", ".0%")


def every_sector_falls(report: Report) -> bool:
    sectors = ("commercial", "recreational", "discards")
    return all(report.number(f"catch_summary/base/slope/{s} 1992-2002/value") < 0 for s in sectors)


def regions_disagree(report: Report) -> bool:
    regions = [main_region(report, program) for program in _PROGRAMS]
    return regions == ["Mid-Atlantic", "Gulf of Mexico"]


def longlines_lead(report: Report) -> bool:
    gears = (gear for program in _PROGRAMS for gear in main_gears(report, program))
    return all("longline" in gear.lower() for gear in gears)


def every_index_falls(report: Report) -> bool:
    """Each of the five slopes is negative, and significantly so for VIMS, LPS and LPL alone."""
    slopes = whole_series(report.output("index_trends").frames["trends"]).loc[_INDICES, "slope"]
    significant = set(trending(report, -1)) & set(_INDICES)
    return bool((slopes < 0).all()) and significant == {"VIMS", "LPS", "LPL"}


def rises_significantly(report: Report, *series_and_years: str) -> bool:
    return all(
        report.number(f"index_trends/base/slope/{key}/value") > 0
        and report.number(f"index_trends/base/p_value/{key}/value") < SIGNIFICANCE
        for key in series_and_years
    )


def cv_of(report: Report, series: str, statistic: str) -> InlineValue:
    return report.value(f"index_trends/base/cv/{series}/{statistic}", "2s")


def is_doubted(report: Report, words: str) -> bool:
    """Whether a warning about the indices holds these words."""
    return any(words in warning for warning in report.output("index_trends").warnings)


def least_precise(report: Report) -> str:
    return max(_INDICES, key=lambda name: report.number(f"index_trends/base/cv/{name}/median"))


def declines_are_swapped(report: Report) -> bool:
    lps, lpl = decline(report, "LPS 1986-2003"), decline(report, "LPL 1992-2003")
    return (lps.text, lpl.text) == (lpl.published, lps.published)


def reports_disagree(report: Report) -> bool:
    """In most years with several southeastern reports, the largest is over twice the smallest."""
    years = report.output("catch").frames["reports"].query("stratum == 'southeast'").groupby("year")
    ends = years["catch"].agg(["min", "max"])[years.size() > 1]
    return bool((ends["max"] > 2 * ends["min"]).mean() > 0.5)


def lacks_reports(report: Report, year: int, programs: list[str]) -> bool:
    reports = report.output("catch").frames["reports"]
    return not reports.loc[reports["year"] == year, "program"].isin(programs).any()


def selects_the_young(report: Report) -> bool:
    """Every gear selects half of the sharks at under half of the median age at maturity."""
    maturity = report.number("life_history/base/age_at_length/length_50_mature_female/value")
    return all(curve.a50 < maturity / 2 for curve in report.output("selectivity").state.values())


def intercepts_are_of_percentages(report: Report) -> bool:
    """Read as proportions, each printed line would exceed 1 at its first fully selected age."""

    def cell(curve: str, column: str) -> float:
        return float(report.printed("dusky", "Table 2.17", curve, column).published or "nan")

    first_ages = {"BLLOP": 11, "VIMS": 5, "LPS": 4, "Weighout": 5}
    return all(cell(c, "Intercept") + cell(c, "Slope") * age > 0 for c, age in first_ages.items())


def _printed(report: Report, item: str) -> list[tuple[str, str]]:
    ledger = report.ledger
    rows = ledger[(ledger["source"] == "dusky") & (ledger["item"] == item)]
    return list(zip(rows["row"], rows["column"], strict=True))
