from pathlib import Path
from typing import Annotated

import typer

from shark_calc.cli.common import folder_argument
from shark_calc.errors import SharkCalcError


def diff(
    before: Annotated[Path, folder_argument("A", "The earlier project's folder.")],
    after: Annotated[Path, folder_argument("B", "The later project's folder.")],
    page: Annotated[
        Path | None, typer.Option(help="Where to write the page.  [default: B/_results/diff.html]")
    ] = None,
) -> None:
    """Show which inputs changed between two assessments, and which results and checks moved."""
    from shark_calc.assessment.cache import RESULTS_FOLDER
    from shark_calc.assessment.update import update
    from shark_calc.audit.difference import compare
    from shark_calc.exhibits.difference import difference_page, difference_text
    from shark_calc.exhibits.table_markup import print_names_as_typed
    from shark_calc.files import write_atomically

    assessments = []
    for directory in (before, after):
        try:
            assessments.append(update(directory))
        except SharkCalcError:
            typer.echo(f"In {directory}:", err=True)
            raise
    difference = compare(*assessments)
    print_names_as_typed(*(assessment.project for assessment in assessments))
    page = page or after / RESULTS_FOLDER / "diff.html"
    folders = [assessment.project.directory for assessment in assessments]
    is_twin = folders[0].name == folders[1].name
    names = (str(folder) if is_twin else folder.name for folder in folders)
    write_atomically(page, difference_page(difference, *names))
    typer.echo("\n".join(difference_text(difference)))
    typer.echo(f"\nThe page for a reviewer: {page}")
