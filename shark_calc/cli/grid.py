from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shark_calc.cli.common import Directory, show_warnings
from shark_calc.errors import AnalysisError

if TYPE_CHECKING:
    from shark_calc.assessment.grid.run import FinishedGrid

_HEADINGS = {
    "weight": "Weight",
    "depletion_median": "Depletion",
    "stock_ratio_median": "B/Bmsy",
    "f_ratio_median": "F/Fmsy",
    "p_below_bmsy": "P(B<Bmsy)",
    "p_above_fmsy": "P(F>Fmsy)",
}


def grid(
    directory: Directory = Path(),
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run on.")
    ] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="How many runs at a time.")] = None,
) -> None:
    """Cross the axes in assessment.yml, and pool the runs into one status."""
    from shark_calc.assessment.workers import local_workers, warm_up

    with ExitStack() as stack:
        pool = [] if scheduler else [stack.enter_context(w) for w in local_workers(workers)]
        warm_up(pool)

        from shark_calc.assessment.dask_workers import dask_workers
        from shark_calc.assessment.grid.run import GRID_FOLDER, remove_grid_tables, run_grid
        from shark_calc.inputs.project import validate_project
        from shark_calc.inputs.sections.grid import Settings

        remove_grid_tables(directory)
        project = validate_project(directory)
        project.section(Settings)  # Say that it is missing before waiting for a cluster.
        show_warnings(project.reading_warnings)
        if scheduler:
            pool = stack.enter_context(dask_workers(scheduler, workers))
        result = run_grid(project, pool)
    finished = [run for run in result.runs if run.status]
    show_warnings(f"{run.cell.name}: {message}" for run in finished for message in run.messages)
    if finished:
        typer.echo(_status_text(result))
    typer.echo(
        f"{len(finished)} runs pooled, {result.computed} of them new: {directory / GRID_FOLDER}"
    )
    if doubtful := [run for run in finished if not run.passed_checks]:
        typer.echo(f"{len(doubtful)} of the pooled runs failed a check; runs.csv lists them.")
    if failed := [run for run in result.runs if not run.status]:
        reasons = (f"{run.cell.name} failed. {run.messages[0]}" for run in failed)
        total = (
            f"{len(failed)} of {len(result.runs)} runs failed. The pooled status lacks their "
            f"{sum(run.cell.weight for run in failed):.0%} of the weight."
        )
        raise AnalysisError("\n\n".join([*reasons, total]))


def _status_text(result: "FinishedGrid") -> str:
    """The last year's status by level and pooled."""
    levels, last = result.tables["levels"], result.tables["status"].iloc[-1]
    table = levels.set_index(levels["axis"] + "=" + levels["level"])[list(_HEADINGS)]
    table.loc["Pooled"] = last[list(_HEADINGS)]
    text = table.rename(columns=_HEADINGS).to_string(float_format="%.2f", na_rep="-")
    return f"Medians and probabilities in {last['year']:.0f}:\n{text}"
