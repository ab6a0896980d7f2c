"""Estimates, modes, posterior summaries and projections of the catch-free model."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from shark_calc.exhibits import words
from shark_calc.exhibits.catch_free.runs import Scenarios, estimates, find
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import ModelRun
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.settings import BASE

_WEIGHTS_NOTE = "B* holds the plus group at its unfished weight; B updates that weight each year."
_FORMATS = {"f_ratio": "3s", "Fmsy": ".4f", "alpha": "3s"}
_DERIVED = {"relative_biomass", "SSBmsy", "SPRmsy", "alpha"}  # left out of the shorter table
_PROJECTED = {"relative_biomass": "B", "depletion": "SSB", "relative_numbers": "N"}


def estimates_table(
    report: Report,
    scenarios: Scenarios = (BASE,),
    *,
    cvs: bool = False,
    fixed_fmsy: bool = False,
    item: str | None = None,
) -> TableExhibit:
    """Each run's estimates at its mode, or their `cvs`, above any printed values.

    `fixed_fmsy` gives the CVs that treat Fmsy as known. `item` names the printed table.
    """
    runs, rows = find(report, scenarios), list[dict[str, Any]]()
    cells: dict[str, dict[str, str]] = {}
    for run in runs:
        for label, name in estimates(run).items():
            held = fixed_fmsy and run.has(f"{name}/cv_fixed_fmsy")
            statistic = "mode" if not cvs else "cv_fixed_fmsy" if held else "cv"
            cells.setdefault(label, {})[run.label] = f"{run.address}/{name}/{statistic}"
    for label, addresses in cells.items():
        quantity = next(iter(addresses.values())).split("/")[2]
        spec = ".2f" if cvs else _format(quantity)
        rows += _with_printed(report, label, addresses, spec, item)
    if not cvs and any(len(run.output.frames["modes"]) > 1 for run in runs):
        rows.append({"Estimate": "Mode shown/found", **{run.label: _rank(run) for run in runs}})
    return build_table(rows, notes=[_WEIGHTS_NOTE])


def _format(quantity: str) -> str:
    return _FORMATS.get(quantity, ".3f")


def _with_printed(
    report: Report, label: str, addresses: Mapping[str, str], spec: str, item: str | None
) -> Iterator[dict[str, Any]]:
    values = {run: report.value(address, spec, item=item) for run, address in addresses.items()}
    yield {"Estimate": label, **values}
    if printed := {
        run: _in_full(value.published) for run, value in values.items() if value.published
    }:
        yield {"Estimate": f"{label}, printed", **printed}


def _in_full(printed: str) -> str:
    """Without an exponent, so that 1.5E-4 lines up with its column."""
    return f"{Decimal(printed):f}"


def _rank(run: ModelRun) -> str:
    modes = run.output.frames["modes"]
    return f"{modes['shown'].argmax() + 1}/{len(modes)}"


def modes_table(report: Report, scenarios: Scenarios = (BASE,)) -> TableExhibit:
    """Every mode that the search found, best first."""
    columns = {
        "Objective": ("objective", ".2f"),
        "Above the best": ("shortfall", ".2f"),
        "SSB/SSB_{0}": ("depletion", ".3f"),
        "F": ("F", ".3f"),
        "SSB/SSB_{MSY}": ("stock_ratio", ".2f"),
        "F/F_{MSY}": ("f_ratio", "3s"),
    }
    rows = [
        {
            "Mode": f"{run.label}, {mode.rank}{' (shown)' if mode.shown else ''}",
            "Main fleet": words.heading(mode.fleet),
            **{
                heading: report.value(f"{run.address}/{name}/{mode.rank}/ranked_mode", spec)
                for heading, (name, spec) in columns.items()
            },
        }
        for run in find(report, scenarios)
        for mode in run.output.frames["modes"].itertuples()
    ]
    note = (
        "The objective is minus the log posterior, less a constant that differs between runs. "
        "The main fleet has the highest F, and all values are of the last year."
    )
    return build_table(rows, notes=[note])


def posterior_table(report: Report, scenarios: Scenarios = (BASE,)) -> TableExhibit:
    """Modes and their CVs, beside the median and the 80% interval of a run sampled by MCMC."""
    headings = {
        "mode": ("At the mode", "Value"),
        "cv": ("At the mode", "CV"),
        "median": ("From MCMC", "Median"),
        "lower": ("From MCMC", "10%"),
        "upper": ("From MCMC", "90%"),
    }
    rows: list[dict[Any, Any]] = []
    notes = ["B* holds the plus group at its unfished weight."]
    for run in find(report, scenarios):
        left_out = _DERIVED
        if run.has("pup_survival//median"):  # The chains do not summarize steepness.
            left_out = _DERIVED | {"steepness"}
            steepness = report.value(f"{run.address}/steepness//mode", ".2f")
            notes.append(f"{run.label}: steepness at the mode is {steepness}.")
        for label, name in estimates(run).items():
            cells = {
                heading: report.value(
                    f"{run.address}/{name}/{kind}", ".2f" if kind == "cv" else "3s"
                )
                for kind, heading in headings.items()
                if run.has(f"{name}/{kind}")
            }
            if name.partition("/")[0] not in left_out:
                rows.append({"Run": run.label, "Estimate": label, **cells})
    return build_table(rows, group="Run", notes=notes)


def projection_table(
    report: Report, scenarios: Scenarios = (BASE,), *, item: str | None = None
) -> TableExhibit:
    """Biomass, spawning stock and numbers now and after years without fishing."""
    cells: dict[str, dict[str, str]] = {}
    for quantity, symbol in _PROJECTED.items():
        for run in find(report, scenarios):
            for year in run.output.frames["projection"]["year"].iloc[[0, -1]]:
                label = f"{symbol}_{{{year}}}/{symbol}_{{0}}"
                cells.setdefault(label, {})[run.label] = f"{run.address}/{quantity}/{year}/mode"
    return build_table(
        row
        for label, addresses in cells.items()
        for row in _with_printed(report, label, addresses, ".3f", item)
    )
