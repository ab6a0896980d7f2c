from pathlib import Path

import typer

from shark_calc.cli.common import Directory, show_warnings


def run(directory: Directory = Path()) -> None:
    """Bring the analyses up to date and write _results/results.csv."""
    from shark_calc.assessment.manifest import RESULTS_FILE
    from shark_calc.assessment.update import update

    assessment = update(directory)
    show_warnings(assessment.warnings)
    computed, total = len(assessment.computed), len(assessment.keys)
    typer.echo(
        f"{computed} analyses run, {total - computed} up to date: {directory / RESULTS_FILE}"
    )
