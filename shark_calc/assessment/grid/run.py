"""Running a project's grid through the cache, and writing its tables."""

from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from shark_calc.assessment.cache import RESULTS_FOLDER, Cache
from shark_calc.assessment.grid.plan import plan_grid
from shark_calc.assessment.grid.pooling import RunStatus
from shark_calc.assessment.grid.summary import FinishedCell, summarize
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.locking import one_at_a_time
from shark_calc.assessment.progress import showing_progress
from shark_calc.assessment.runner import Outcome, run_jobs
from shark_calc.csv_text import csv_text
from shark_calc.errors import AnalysisError, SharkCalcError
from shark_calc.files import remove_file, write_atomically
from shark_calc.inputs.grid_cells import GridCell
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.grid import Settings

GRID_FOLDER = Path(RESULTS_FOLDER, "grid")


@dataclass(frozen=True)
class FinishedGrid:
    """`computed` counts the pooled runs that were not in the cache."""

    runs: list[FinishedCell]
    tables: dict[str, pd.DataFrame]
    computed: int


def run_grid(project: Project, workers: Sequence[Executor]) -> FinishedGrid:
    """Run the cells that are not cached. One that fails is listed, and stops no other."""
    with one_at_a_time(project.directory, "grid"):
        return _run_cells(project, workers)


def remove_grid_tables(directory: Path) -> None:
    """So that a grid which fails or is killed leaves none that look new."""
    for name in ("runs", "levels", "status"):
        remove_file(directory / GRID_FOLDER / f"{name}.csv")


def _run_cells(project: Project, workers: Sequence[Executor]) -> FinishedGrid:
    cells = project.section(Settings).cells(project)
    jobs, names = plan_grid(cells)
    cache = Cache.of(project.directory, "grid")
    with showing_progress(len(jobs)) as progress:
        outcome = run_jobs(project, jobs, cache, [*map(_Reporting, workers)], progress)
    runs = [
        _finished(cell, name, jobs, outcome, cache) for cell, name in zip(cells, names, strict=True)
    ]
    tables = summarize(runs)
    for name, table in tables.items():
        write_atomically(project.directory / GRID_FOLDER / f"{name}.csv", csv_text(table, 6))
    # The runs behind a failed input may serve again once it is mended.
    if outcome.failures.keys() <= {*names}:
        cache.keep_only({*outcome.keys.values()})
    new = [run for run, name in zip(runs, names, strict=True) if name in outcome.computed]
    return FinishedGrid(runs, tables, sum(run.status is not None for run in new))


def _finished(
    cell: GridCell, name: Needs, jobs: dict[Needs, Job], outcome: Outcome, cache: Cache
) -> FinishedCell:
    if name in outcome.failures:
        return FinishedCell(cell, None, messages=[_first_cause(name, jobs, outcome)])
    try:
        if (fit := cache.require(outcome.keys[name], name).fit) is None:
            raise AnalysisError(f'"{cell.model}" estimates no stock status. Name a model in "run".')
        if fit.faults:
            raise AnalysisError(f"It is not usable: {', and '.join(fit.faults)}.")
        status = RunStatus.of(fit, cell.weight)
    except SharkCalcError as error:
        return FinishedCell(cell, None, messages=[str(error)])
    proxy = (
        fit.measures.proxy and f"Its ratios are not at MSY, but at a proxy: {fit.measures.proxy}."
    )
    messages = [*fit.warnings, *filter(None, [proxy])]
    return FinishedCell(cell, status, bool(fit.checks["passed"].all()), messages)


def _first_cause(name: Needs, jobs: dict[Needs, Job], outcome: Outcome) -> str:
    for need in jobs[name].needs:
        if need in outcome.failures:
            return f"It needs {need.analysis}, which failed. {_first_cause(need, jobs, outcome)}"
    return outcome.failures[name]


class _Reporting(Executor):
    """Turns any error into that run's failure: one odd cell must not cost a night's work."""

    def __init__(self, worker: Executor) -> None:
        self._worker = worker

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        reported: Future[Any] = Future()

        def relay(finished: Future[Any]) -> None:
            try:
                reported.set_result(finished.result())
            except (SharkCalcError, BrokenExecutor) as error:
                reported.set_exception(error)
            except CancelledError:
                reported.set_exception(AnalysisError("It was cancelled. Run the command again."))
            except Exception as error:
                reported.set_exception(AnalysisError(f"It stopped unexpectedly: {error!r}."))

        self._worker.submit(fn, *args, **kwargs).add_done_callback(relay)
        return reported
