"""The imported runs beside one another."""

from dataclasses import replace
from typing import Any

from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, Sentence, TableExhibit
from shark_calc.exhibits.models.estimates import traced
from shark_calc.exhibits.models.labels import (
    fault_note,
    level_words,
    symbol,
    with_fault_mark,
    with_unit,
)
from shark_calc.exhibits.models.runs import ModelRun, find_runs
from shark_calc.exhibits.models.trajectories import draw_trajectories, unit_of
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.sentences import value_range
from shark_calc.exhibits.table import build_table


def _runs(report: Report) -> list[ModelRun]:
    """Where there are several programs, a label that does not name its own gets that name."""
    runs = find_runs(report, [f"imported/{name}" for name in report.scenarios("imported")])
    if len({run.spec.name for run in runs}) == 1:
        return runs
    return [
        run
        if run.spec.name in run.label
        else replace(run, fit=replace(run.fit, label=f"{run.spec.name}: {run.label}"))
        for run in runs
    ]


def sensitivity_table(report: Report) -> TableExhibit:
    runs = _runs(report)
    fits, units = [run.fit for run in runs], {run.fit.measures.catch_unit for run in runs}
    levels = {fit.measures.level for fit in fits}
    best = "MSY" if levels == {"MSY"} else "Yield at the proxy" if levels == {"proxy"} else "Yield"
    headings = {
        "objective": "Objective",
        "MSY": with_unit(best, units.pop() if len(units) == 1 else "each run's unit"),
        **{name: symbol(fits, name) for name in ("depletion", "stock_ratio", "f_ratio")},
    }
    rows: list[dict[Any, Any]] = []
    for run in runs:
        cells = {
            heading: _cell(report, run, name) if name in run.fit.estimates.index else "–"
            for name, heading in headings.items()
        }
        rows.append(
            {"Run": run.label, "Last year": str(run.last_year), **cells, "Own checks": _checks(run)}
        )
    notes = [
        "Objectives compare only between runs of one program with the same data and weights. A "
        "run's own checks are those of convergence and bounds, and not of residuals or peels."
    ]
    notes += [fault_note(run.fit, f"“{run.label}”") for run in runs if run.fit.faults]
    notes += [
        f"In “{run.label}” the reference points are at a proxy for MSY: {proxy}."
        for run in (runs if len({fit.measures.proxy for fit in fits}) > 1 else ())
        if (proxy := run.fit.measures.proxy)
    ]
    return build_table(rows, notes=notes)


def _cell(report: Report, run: ModelRun, name: str) -> InlineValue:
    if name == "objective":
        return report.value(f"{run.address}/objective//mode", ",.2f")
    return traced(report, run, run.fit.estimates.loc[name])


def _checks(run: ModelRun) -> InlineValue | str:
    if run.fit.faults:
        return InlineValue("not usable", status="failed")
    failed = int((~run.fit.checks["passed"]).sum())
    return "none made" if run.fit.checks.empty else f"{failed} failed" if failed else "all pass"


def sensitivity_sentence(report: Report) -> Sentence:
    """The range of status over the usable runs."""
    runs = _runs(report)
    if len(usable := [run for run in runs if not run.fit.faults]) < 2:
        return Sentence("Too few of the imported runs are usable to compare them.")
    stock, fishing = (
        value_range([_cell(report, run, name) for run in usable], f"imported/*/{name}", "2s")
        for name in ("stock_ratio", "f_ratio")
    )
    level, kind = level_words(run.fit for run in usable), "usable " * (len(usable) < len(runs))
    return Sentence(
        f"In the last year of the {len(usable)} {kind}imported runs, the stock is at ",
        stock,
        f" times its {level}, and fishing mortality at ",
        fishing,
        f" times its {level}.",
    )


def overlay_figure(report: Report) -> FigureExhibit:
    """The first run has its band. Spawning output is drawn only if all have it, in one unit."""
    fits = [replace(run.fit, label=with_fault_mark(run.label, run.fit)) for run in _runs(report)]
    shared = [name for name in ("spawners", "depletion") if all(name in f.trajectory for f in fits)]
    if len({unit_of(fit, "spawners") for fit in fits}) > 1:
        shared = [name for name in shared if name != "spawners"]
    return draw_trajectories(fits, [*shared, "stock_ratio", "f_ratio"], bands=1)
