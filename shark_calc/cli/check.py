from pathlib import Path
from typing import Annotated

import typer

from shark_calc.cli.common import Directory, show_warnings
from shark_calc.errors import SharkCalcError

_CHANGES_SHOWN = 30
_CHANGES_FILE = Path("_results/drift.txt")


def check(
    directory: Directory = Path(),
    accept: Annotated[
        bool, typer.Option("--accept", help="Show the changes and rewrite the baseline.")
    ] = False,
) -> None:
    """Run, then compare with the published values and the baseline."""
    from shark_calc.assessment.update import update
    from shark_calc.audit import drift
    from shark_calc.audit.ledger import STATUSES, current_ledger
    from shark_calc.files import write_if_changed

    assessment = update(directory)
    show_warnings(assessment.warnings)
    if assessment.results.empty:
        raise SharkCalcError("There are no results to check. Add an analysis to assessment.yml.")
    ledger = current_ledger(assessment)
    if len(ledger):
        counts = ", ".join(f"{(ledger['status'] == status).sum()} {status}" for status in STATUSES)
        typer.echo(f"{len(ledger)} published results: {counts}.")
    baseline = directory / drift.BASELINE.file
    is_first = not baseline.exists()
    if is_first and not accept:
        raise SharkCalcError("There is no baseline yet. Make one with `shark-calc check --accept`.")
    changes = drift.find_drift(directory, assessment.results, ledger)
    write_if_changed(directory / _CHANGES_FILE, "".join(f"{change}\n" for change in changes))
    for change in changes[:_CHANGES_SHOWN]:
        typer.echo(f"  {change}")
    if len(changes) > _CHANGES_SHOWN:
        typer.echo(f"  ... and {len(changes) - _CHANGES_SHOWN} more in {directory / _CHANGES_FILE}")
    if accept:
        drift.accept(directory, assessment.results, ledger)
        what = f"{len(assessment.results)} results" if is_first else f"{len(changes)} changes"
        typer.echo(f"Accepted {what} into {baseline}. Commit {baseline.parent} to keep them.")
    elif changes:
        raise SharkCalcError(
            f"Drift: {len(changes)} changes from the baseline. "
            "If they are intended, run `shark-calc check --accept` and commit the result."
        )
    else:
        typer.echo(f"No drift in {len(assessment.results)} results.")
