"""The status of any run, and the selectivities behind them."""

from collections.abc import Sequence
from typing import Any

from shark_calc.exhibits import words
from shark_calc.exhibits.age_structured.runs import find, unit_of
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.settings import BASE

_SELECTED = "Ages at least half selected"


def status_table(report: Report, runs: Sequence[str] = (BASE,)) -> TableExhibit:
    """A row for each run: MSY and the last year's status, at the mode where it was not sampled."""
    rows, notes = [], []
    for run in find(report, runs):
        last, statistic = run.last_year, run.statistic
        names = {
            ("Estimate", f"MSY ({unit_of(run)})"): (f"MSY//{statistic}", "2s"),
            ("Estimate", "B/B_{0}"): (f"depletion/{last}/{statistic}", ".2f"),
            ("Estimate", "SSB/SSB_{MSY}"): (f"stock_ratio/{last}/{statistic}", ".2f"),
            ("Estimate", "u/u_{MSY}"): (f"f_ratio/{last}/{statistic}", "2s"),
            ("Probability", "SSB < SSB_{MSY}"): (f"stock_ratio/{last}/p_below_1", ".2f"),
            ("Probability", "u > u_{MSY}"): (f"f_ratio/{last}/p_above_1", ".2f"),
        }
        cells: dict[Any, Any] = {
            heading: report.value(f"{run.address}/{name}", spec)
            for heading, (name, spec) in names.items()
            if run.has(name)
        }
        rows.append({"Run": run.label, **cells})
        if statistic == "mode":
            notes.append(f"{run.label}: values at the mode.")
    return build_table(rows, notes=notes)


def gear_table(report: Report, run: str = BASE) -> TableExhibit:
    """Which selectivity each fleet and index has, and the ages that it selects by half or more."""
    gears = find(report, [run])[0].output.frames["selectivity"]
    rows = []
    for (kind, name), gear in gears.groupby(["kind", "name"], sort=False):
        ages = gear.loc[gear["selectivity"] >= gear["selectivity"].max() / 2, "age"]
        first = gear.iloc[0]
        rows.append(
            {
                "Name": words.heading(name),
                "Kind": "Fleets" if kind == "fleet" else "Indices",
                "Selectivity": first["curve"] if first["stated"] else "Assumed equal to maturity",
                (_SELECTED, "From"): int(ages.min()),
                (_SELECTED, "To"): int(ages.max()),
            }
        )
    return build_table(rows, group="Kind")
