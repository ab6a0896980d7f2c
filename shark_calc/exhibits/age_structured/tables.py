"""The estimates of any run, and the selectivities behind them."""

from collections.abc import Sequence
from typing import Any

from shark_calc.exhibits import words
from shark_calc.exhibits.age_structured.runs import central_statistic, find, unit_of
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import Run
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.settings import BASE

_SELECTED = "Ages at least half selected"
_STATISTICS = {"mode": "Mode", "median": "Median", "cv": "CV"}


def summary_table(report: Report, runs: Sequence[str] = (BASE,)) -> TableExhibit:
    """Parameters, status, reference points and the size after years without fishing."""
    found = find(report, runs)
    rows: dict[str, dict[Any, Any]] = {}
    for run in found:
        for label, name in _quantities(run).items():
            for statistic, heading in _STATISTICS.items():
                if run.has(f"{name}/{statistic}"):
                    spec = ".2f" if statistic == "cv" else "3s"
                    cell = report.value(f"{run.address}/{name}/{statistic}", spec)
                    column = (run.label, heading) if len(found) > 1 else heading
                    rows.setdefault(label, {"Quantity": label})[column] = cell
    notes = [
        f"{run.label}: a far tail of large stocks dominates the CV of virgin biomass."
        for run in found
        if "tail_dominated" in run.output.frames
        and "virgin_biomass" in set(run.output.frames["tail_dominated"]["quantity"])
    ]
    return build_table(rows.values(), notes=notes, wide=False)


def _quantities(run: Run) -> dict[str, str]:
    unit, last = unit_of(run), run.last_year
    end = int(run.output.frames["projection"]["year"].max())
    fleets = {r.key: None for r in run.output.results if r.quantity == "historical_catch"}
    return {
        f"B_{{0}} ({unit})": "virgin_biomass/",
        "Pup survival": "pup_survival/",
        **{f"Historical catch, {f} ({unit})": f"historical_catch/{f}" for f in fleets},
        f"B_{{{last}}}/B_{{0}}": f"depletion/{last}",
        f"SSB_{{{last}}}/SSB_{{MSY}}": f"stock_ratio/{last}",
        f"u_{{{last}}}/u_{{MSY}}": f"f_ratio/{last}",
        f"MSY ({unit} a year)": "MSY/",
        "u_{MSY}": "exploitation_at_msy/",
        "B_{MSY}/B_{0}": "depletion_at_msy/",
        f"B_{{{end}}}/B_{{0}}, without fishing": f"depletion/{end}",
    }


def status_table(report: Report, runs: Sequence[str] = (BASE,)) -> TableExhibit:
    """A row for each run: MSY and the last year's status, at the mode where it was not sampled."""
    rows, notes = [], []
    for run in find(report, runs):
        last, statistic = run.last_year, central_statistic(run)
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
