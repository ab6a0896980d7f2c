from pathlib import Path
from typing import Annotated

import typer


def diff(
    before: Annotated[Path, typer.Argument(metavar="A", help="The earlier project's folder.")],
    after: Annotated[Path, typer.Argument(metavar="B", help="The later project's folder.")],
    page: Annotated[
        Path | None, typer.Option(help="Where to write the page.  [default: B/_results/diff.html]")
    ] = None,
) -> None:
    """Show which inputs changed between two assessments, and which results moved."""
    from shark_calc.assessment.cache import RESULTS_FOLDER
    from shark_calc.assessment.update import update
    from shark_calc.audit.difference import compare
    from shark_calc.exhibits.difference import difference_page, difference_text
    from shark_calc.files import write_atomically

    assessments = update(before), update(after)
    difference = compare(*assessments)
    page = page or after / RESULTS_FOLDER / "diff.html"
    names = (assessment.project.directory.name for assessment in assessments)
    write_atomically(page, difference_page(difference, *names))
    typer.echo("\n".join(difference_text(difference)))
    typer.echo(f"\nThe page for a reviewer: {page}")
