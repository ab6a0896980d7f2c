"""Tables 4.10 to 4.14 of Cortés et al. (2006), with each printed value beside its twin."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.age_structured.runs import ANALYSIS, find, settings
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

MAIN_RUNS = ("base", "equal", "alternative_1", "alternative_2", "low_mortality")
_SHORT = ("Baseline", "Equal weights", "Alt. catch 1", "Alt. catch 2", "Low M")
_B0 = "B_{0} (million kg)"
_SCALES = {"virgin_biomass": 1e6, "virgin_numbers": 1e3, "historical_catch": 1e3}
_PARAMETERS = {_B0: "virgin_biomass//mode", "Pup survival": "pup_survival//mode"}


def _pair(report: Report, address: str, heading: str, spec: str = ".2f") -> dict[Any, InlineValue]:
    """The cells "Printed" and "Here" under one heading."""
    per = 1 if address.endswith("/cv") else _SCALES.get(address.split("/")[1], 1)
    here = report.value(f"{ANALYSIS}/{address}", spec, per=per)
    printed = report.published(f"{ANALYSIS}/{address}")
    if here.published and (per != 1 or "E" in here.published):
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
        series = ", ".join(settings(report, run).series or ["All five"])
        rows.append({"Indices": series, **_cells(report, run, _PARAMETERS)})
    return build_table(rows)


def history_table(report: Report) -> TableExhibit:
    """Table 4.11, and the runs that estimate the historical catches under our own priors."""
    fixed, printed, estimated = "Fixed", "Held at the printed estimates", "Estimated here"
    groups = {
        "equal": fixed,
        "fixed_1960": fixed,
        "printed_1974": printed,
        "printed_1960": printed,
        "estimated_1974": estimated,
        "estimated_1960": estimated,
    }
    names = {**_PARAMETERS, "N_{2003}/N_{0}": "numbers_depletion/2003/mode"}
    levels = {"Recreational (t)": "recreational", "Pelagic (t)": "pelagic_discards"}
    rows = []
    for run, group in groups.items():
        stated = settings(report, run)
        row = {"Start": str(stated.first_year), "Catches": group, **_cells(report, run, names)}
        for heading, fleet in levels.items():
            if isinstance(level := stated.historical_catch[fleet], float):
                row[heading, "Printed"] = row[heading, "Here"] = f"{level / 1e3:.0f}"
            else:
                row |= _pair(report, f"{run}/historical_catch/{fleet}/mode", heading, ".0f")
        rows.append(row)
    return build_table(rows, group="Catches", wide=False)


def posterior_table(report: Report) -> TableExhibit:
    """Table 4.12."""
    names = {
        _B0: "virgin_biomass/",
        "Pup survival": "pup_survival/",
        "N_{0} (thousands)": "virgin_numbers/",
        "B_{2003}/B_{0}": "depletion/2003",
        "N_{2003}/N_{0}": "numbers_depletion/2003",
        "Mature N_{2003}/N_{0}": "mature_depletion/2003",
    }
    return _moments(report, names)


def projection_table(report: Report) -> TableExhibit:
    """Table 4.14."""
    names = {
        "N_{2033}/N_{0}": "numbers_depletion/2033",
        "B_{2033}/B_{0}": "depletion/2033",
        "N_{2033}/N_{2003}": "numbers_growth/2033",
        "B_{2033}/B_{2003}": "growth/2033",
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
    columns = {
        "Catch (kg)": ("MSY/", "yield_at_stated_rate/", ",.0f"),
        "B/B_{0}": ("depletion_at_msy/", "depletion_at_stated_rate/", ".2f"),
        "u_{2002}/u": ("f_ratio/2002", "f_over_stated_rate/2002", "3s"),
        "Rate u": ("exploitation_at_msy/", "", "3s"),
    }
    rows: list[dict[str, Any]] = []
    for name, run in zip(MAIN_RUNS, find(report, MAIN_RUNS), strict=True):
        printed, at_rate, greatest = (
            {"Point": point, "Run": run.label}
            for point in ("Printed MSY", "Equilibrium at the printed rate", "Greatest yield")
        )
        for heading, (best, stated, spec) in columns.items():
            pair = _pair(report, f"{name}/{best}/mode", heading, spec).values()
            cells: list[Any] = list(pair)
            cells.append(report.value(f"{run.address}/{stated}/mode", spec) if stated else cells[0])
            printed[heading], greatest[heading], at_rate[heading] = cells
        rows += [printed, at_rate, greatest]
    notes = []
    least = report.number(f"{ANALYSIS}/base/least_pup_survival//value")
    if report.number(f"{ANALYSIS}/base/pup_survival//mode") < 1.01 * least:
        notes.append(
            "The baseline's mode lies at the lower bound of pup survival, where the stock has "
            "almost no surplus: its catches and rates show that bound, not the data."
        )
    return build_table(rows, group="Run", notes=notes)


def conventions_table(report: Report) -> TableExhibit:
    """The baseline's mode under each convention tried, and the low-mortality run's under two."""
    groups = {
        "Baseline": {
            "base": "Reconstructed",
            "weighted_q": "Weighted catchability (eq. 4.4)",
            "scaled_cv": "Variances of eq. 4.3",
            "input_cv": "Variances equal to the squared CVs",
            "all_in_weight": "Every index in weight",
            "as_written": "Everything as written",
        },
        "Low mortality": {
            "low_mortality": "Weighted catchability, as reported here",
            "low_mortality_plain_q": "Unweighted catchability",
        },
    }
    names = {
        _B0: ("virgin_biomass/", ".2f", 1e6),
        "Pup survival": ("pup_survival/", ".2f", 1),
        "B_{2003}/B_{0}": ("depletion/2003", ".2f", 1),
        "u_{2002}": ("exploitation/2002", ".3f", 1),
    }
    rows: list[dict[str, Any]] = []
    for group, runs in groups.items():
        main = next(iter(runs))
        rows.append({"Convention": "Printed", "Run": group, **_printed_point(report, main, names)})
        for run, label in runs.items():
            cells = {
                heading: report.value(f"{ANALYSIS}/{run}/{name}/mode", spec, per=per)
                for heading, (name, spec, per) in names.items()
            }
            rows.append({"Convention": label, "Run": group, **cells})
    note = (
        "Printed values are modes where the paper gives them, and otherwise posterior means. The "
        "printed rate for 2002 is the product of the last two columns of Table 4.13."
    )
    return build_table(rows, group="Run", notes=[note])


def _printed_point(
    report: Report, run: str, names: Mapping[str, tuple[str, str, float]]
) -> dict[str, str]:
    def printed(name: str) -> float:
        twins = (report.value(f"{ANALYSIS}/{run}/{name}/{s}").published for s in ("mode", "mean"))
        return float(next(filter(None, twins)))

    rate = printed("f_ratio/2002") * printed("exploitation_at_msy/")
    return {
        heading: format((rate if name.startswith("exploitation") else printed(name)) / per, spec)
        for heading, (name, spec, per) in names.items()
    }
