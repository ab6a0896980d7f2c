"""Tables 4.10 to 4.14 of Cortés et al. (2006), with each printed value beside its twin."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.age_structured.runs import ANALYSIS, find
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

from .years import HORIZON, PRINTED_YEAR

MAIN_RUNS = ("base", "equal", "alternative_1", "alternative_2", "low_mortality")
_SHORT = ("Baseline", "Equal weights", "Alt. catch 1", "Alt. catch 2", "Low M")
MSY_YEAR = PRINTED_YEAR - 1
"""The last year with a catch from every fleet, for which the paper gives exploitation."""
_NOW, _END = f"_{{{PRINTED_YEAR}}}", f"_{{{PRINTED_YEAR + HORIZON}}}"
_B0 = "B_{0} (million kg)"
_SCALES = {"virgin_biomass": 1e6, "virgin_numbers": 1e3}
_PARAMETERS = {_B0: "virgin_biomass//mode", "Pup survival": "pup_survival//mode"}
_MSY = {
    "Catch (kg)": ("MSY/", ",.0f"),
    "B/B_{0}": ("depletion_at_msy/", ".2f"),
    f"u_{{{MSY_YEAR}}}/u": (f"f_ratio/{MSY_YEAR}", "3s"),
    "Rate u": ("exploitation_at_msy/", "3s"),
}


def _pair(report: Report, address: str, heading: str, spec: str = ".2f") -> dict[Any, InlineValue]:
    """The cells "Printed" and "Here" under one heading."""
    per = 1 if address.endswith("/cv") else _SCALES.get(address.split("/")[1], 1)
    here = report.value(f"{ANALYSIS}/{address}", spec, per=per)
    printed = report.published(f"{ANALYSIS}/{address}")
    if here.published and per != 1:
        number = float(here.published) / per
        printed = replace(printed, text=format_number(number, spec), number=number)
    return {(heading, "Printed"): printed, (heading, "Here"): here}


def _cells(report: Report, run: str, names: Mapping[str, str], spec: str = ".2f") -> dict[Any, Any]:
    pairs = (_pair(report, f"{run}/{name}", heading, spec) for heading, name in names.items())
    return {column: cell for pair in pairs for column, cell in pair.items()}


def series_table(report: Report) -> TableExhibit:
    """Table 4.10."""
    rows = []
    for run in ("series_1", "series_1_2", "series_1_3", "base", "series_1_5", "series_5"):
        series = ", ".join(report.settings(f"{ANALYSIS}/{run}").series or ["All five"])
        rows.append({"Indices": series, **_cells(report, run, _PARAMETERS)})
    return build_table(rows)


def history_table(report: Report) -> TableExhibit:
    """Table 4.11, and the runs that estimate the historical catches under our own priors."""
    fixed, printed, estimated = (
        "Catches fixed",
        "Catches estimated in print; here, given the printed catches",
        "Catches estimated here, under our own priors",
    )
    groups = {
        "equal": fixed,
        "fixed_1960": fixed,
        "printed_1974": printed,
        "printed_1960": printed,
        "estimated_1974": estimated,
        "estimated_1960": estimated,
    }
    names = {**_PARAMETERS, f"N{_NOW}/N_{{0}}": f"numbers_depletion/{PRINTED_YEAR}/mode"}
    levels = {"Recreational": "recreational", "Pelagic": "pelagic_discards"}
    rows = []
    for run, group in groups.items():
        stated = report.settings(f"{ANALYSIS}/{run}")
        row = {"Start": str(stated.first_year), "Catches": group, **_cells(report, run, names)}
        for heading, fleet in levels.items():
            level, name = stated.historical_catch[fleet], f"historical_catch/{fleet}/mode"
            row["Historical catch (t)", heading] = (
                f"{level / 1e3:.0f}"
                if isinstance(level, float)
                else report.value(f"{ANALYSIS}/{run}/{name}", ".0f", per=1e3)
            )
        rows.append(row)
    return build_table(rows, group="Catches", wide=False)


def posterior_table(report: Report) -> TableExhibit:
    """Table 4.12."""
    names = {
        _B0: "virgin_biomass/",
        "Pup survival": "pup_survival/",
        "N_{0} (thousands)": "virgin_numbers/",
        f"B{_NOW}/B_{{0}}": f"depletion/{PRINTED_YEAR}",
        f"N{_NOW}/N_{{0}}": f"numbers_depletion/{PRINTED_YEAR}",
        f"Mature N{_NOW}/N_{{0}}": f"mature_depletion/{PRINTED_YEAR}",
    }
    return _moments(report, names)


def projection_table(report: Report) -> TableExhibit:
    """Table 4.14."""
    end = PRINTED_YEAR + HORIZON
    names = {
        f"N{_END}/N_{{0}}": f"numbers_depletion/{end}",
        f"B{_END}/B_{{0}}": f"depletion/{end}",
        f"N{_END}/N{_NOW}": f"numbers_growth/{end}",
        f"B{_END}/B{_NOW}": f"growth/{end}",
    }
    return _moments(report, names)


def _moments(report: Report, names: Mapping[str, str]) -> TableExhibit:
    rows = []
    for statistic, group in (("mean", "Mean"), ("cv", "CV")):
        for label, name in names.items():
            spec = ".0f" if (name, statistic) == ("virgin_numbers/", "mean") else ".2f"
            row: dict[Any, Any] = {"Quantity": label, "Statistic": group}
            for run, heading in zip(MAIN_RUNS, _SHORT, strict=True):
                row |= _pair(report, f"{run}/{name}/{statistic}", heading, spec)
            rows.append(row)
    return build_table(rows, group="Statistic", wide=False)


def msy_table(report: Report) -> TableExhibit:
    """Table 4.13, with the equilibrium at the printed rate and the true maximum."""
    rows = []
    for name, run in zip(MAIN_RUNS, find(report, MAIN_RUNS), strict=True):
        points: dict[str, list[Any]] = {
            "Printed": [
                format_number(float(report.value(f"{run.address}/{q}/mode").published or ""), spec)
                for q, spec in _MSY.values()
            ],
            "Greatest yield": _greatest(report, name),
        }
        if name == "base":
            held = "printed_survival"
            points["Greatest yield, at the printed pup survival"] = _greatest(report, held)
            points["At the printed rate and pup survival"] = _at_stated_rate(report, held)
        else:
            points["At the printed rate"] = _at_stated_rate(report, name)
        rows += [
            {"Equilibrium": point, "Run": run.label, **dict(zip(_MSY, cells, strict=True))}
            for point, cells in points.items()
        ]
    return build_table(rows, group="Run")


def _greatest(report: Report, run: str) -> list[Any]:
    return [report.value(f"{ANALYSIS}/{run}/{q}/mode", spec) for q, spec in _MSY.values()]


def _at_stated_rate(report: Report, run: str) -> list[Any]:
    names = ("yield_at_stated_rate/", "depletion_at_stated_rate/", f"f_over_stated_rate/{MSY_YEAR}")
    cells = (
        report.value(f"{ANALYSIS}/{run}/{name}/mode", spec)
        for name, (_, spec) in zip(names, _MSY.values(), strict=False)
    )
    return [*cells, report.settings(f"{ANALYSIS}/{run}").msy.stated_rate]
