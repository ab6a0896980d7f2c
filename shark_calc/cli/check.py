from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shark_calc.cli.common import Directory, show_warnings
from shark_calc.errors import SharkCalcError

if TYPE_CHECKING:
    from shark_calc.audit.drift import Drift

_CHANGES_SHOWN = 30


def check(
    directory: Directory = Path(),
    accept: Annotated[
        bool, typer.Option("--accept", help="Show the changes and rewrite the baseline.")
    ] = False,
) -> None:
    """Run, then compare with the published values and the baseline."""
    from shark_calc.assessment.manifest import DRIFT_FILE
    from shark_calc.assessment.update import update
    from shark_calc.audit import baseline, drift
    from shark_calc.audit.ledger import STATUSES, current_ledger
    from shark_calc.audit.probes import current_probes
    from shark_calc.files import write_if_changed

    assessment = update(directory)
    results = assessment.results
    show_warnings(assessment.warnings)
    if results.empty:
        raise SharkCalcError("There are no results to check. Add an analysis to assessment.yml.")
    ledger = current_ledger(assessment)
    if len(ledger):
        counts = ", ".join(f"{(ledger['status'] == status).sum()} {status}" for status in STATUSES)
        typer.echo(f"{len(ledger)} published results: {counts}.")
    file = directory / baseline.RESULTS.file
    is_first = not file.exists()
    if is_first and not accept:
        raise SharkCalcError("There is no baseline yet. Make one with `shark-calc check --accept`.")
    probes, warnings = current_probes(directory)
    show_warnings(warnings)
    found = drift.find_drift(directory, results, probes, ledger)
    lines = [*found.changes, *found.additions]
    write_if_changed(directory / DRIFT_FILE, "".join(f"{line}\n" for line in lines))
    for line in lines[:_CHANGES_SHOWN]:
        typer.echo(f"  {line}")
    if len(lines) > _CHANGES_SHOWN:
        typer.echo(f"  ... and {len(lines) - _CHANGES_SHOWN} more in {directory / DRIFT_FILE}")
    if accept:
        drift.accept(directory, results, probes, ledger)
        what = f"{len(results)} results" if is_first else f"{len(lines)} changes"
        typer.echo(f"Accepted {what} into {file}. Commit {file.parent} to keep them.")
    elif found.changes:
        raise SharkCalcError(
            f"Drift: {len(found.changes)} changes from the baseline. "
            "If they are intended, run `shark-calc check --accept` and commit the result."
        )
    else:
        typer.echo(f"No drift in {len(results) - len(found.additions)} results.")
        _say_what_is_unchecked(found)


def _say_what_is_unchecked(found: "Drift") -> None:
    if found.additions:
        typer.echo(f"{len(found.additions)} new results have been added since the baseline.")
    if found.unchecked_probes:
        typer.echo(
            f"This release adds {found.unchecked_probes} new probes that the baseline lacks. "
            "Without them, a small change to a sampled model can pass."
        )
    if found.additions or found.unchecked_probes:
        typer.echo("To check these too from now on, run `shark-calc check --accept`.")
