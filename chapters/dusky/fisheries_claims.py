"""The numbers and the tests of claims in the chapters on the fisheries and on selectivity."""

from dataclasses import replace

from shark_calc.exhibits.fisheries.indices import trending
from shark_calc.exhibits.fisheries.landings import main_gears, main_region
from shark_calc.exhibits.fisheries.trends import SIGNIFICANCE, whole_series
from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report

from .years import PRINTED_YEAR, last_year

_PROGRAMS = ("General canvass", "Coastal logbook")
_INDICES = ["VIMS", "LPS", "BLLOP", "CFL", "LPL"]


def share(report: Report, name: str, statistic: str = "mean") -> InlineValue:
    return report.value(f"catch_summary/base/share/{name}/{statistic}", ".0%")


def regional_share(report: Report, program: str, region: str) -> InlineValue:
    value = report.value(f"catch_summary/base/region_share_{program}/{region}/value", ".0f")
    return replace(value, text=f"{value}%")


def decline(report: Report, series_and_years: str) -> InlineValue:
    return report.value(f"index_trends/base/decline/{series_and_years}/value", ".0%")


def every_sector_falls(report: Report) -> bool:
    sectors = ("commercial", "recreational", "discards")
    years = "-".join(map(str, report.settings("catch").share_years))
    return all(report.number(f"catch_summary/base/slope/{s} {years}/value") < 0 for s in sectors)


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
    lps, lpl = (decline(report, f"{start}-{PRINTED_YEAR}") for start in ("LPS 1986", "LPL 1992"))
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
    curves = report.settings("selectivity").curves
    return all(report.number(f"selectivity/base/a50/{c}/value") < maturity / 2 for c in curves)


def intercepts_are_of_percentages(report: Report) -> bool:
    """Read as proportions, each printed line would exceed 1 at its first fully selected age."""

    def cell(curve: str, column: str) -> float:
        return float(report.printed("dusky", "Table 2.17", curve, column).published or "nan")

    first_ages = {"BLLOP": 11, "VIMS": 5, "LPS": 4, "Weighout": 5}
    return all(cell(c, "Intercept") + cell(c, "Slope") * age > 0 for c, age in first_ages.items())


def decline_since(report: Report, series: str, year: int) -> InlineValue:
    return decline(report, f"{series} {year}-{last_year(report)}")


def two_series_rise(report: Report) -> bool:
    last = last_year(report)
    return rises_significantly(report, f"BLLOP 2000-{last}", f"VIMS 1990-{last}")


def two_series_turn_upward(report: Report) -> bool:
    periods = (f"{start}-{last_year(report)}" for start in ("BLLOP 2000", "VIMS 1989"))
    return all(report.number(f"index_trends/base/slope/{key}/value") > 0 for key in periods)


def last_catch_is_incomplete(report: Report) -> bool:
    """It has no report from anglers or from the northeast."""
    return lacks_reports(report, last_year(report), ["MRFSS", "Headboat", "TXPWD", "Canvass NE"])
