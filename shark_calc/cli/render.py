from pathlib import Path
from typing import Annotated, Literal

import typer

from shark_calc.cli.common import Directory, show_warnings


def render(
    directory: Directory = Path(),
    to: Annotated[str, typer.Option(metavar="A,B", help="Any of html, pdf and docx.")] = "html,pdf",
    engine: Annotated[
        Literal["auto", "quarto", "embedded"],
        typer.Option(help="auto uses Quarto when it is on the PATH."),
    ] = "auto",
) -> None:
    """Run, execute the stale chapters and typeset the book into _book/."""
    from shark_calc.assessment.update import outdated_if_refused, update
    from shark_calc.render.book import FORMATS
    from shark_calc.render.pipeline import render_book

    formats = list(dict.fromkeys(name.strip().lower() for name in to.split(",")))
    if unknown := [name for name in formats if name not in FORMATS]:
        message = f'"{unknown[0]}" is not one of {", ".join(FORMATS)}.'
        raise typer.BadParameter(message, param_hint="--to")
    with outdated_if_refused(directory):
        written = render_book(directory, formats, engine)
    show_warnings(update(directory).warnings)  # Last, or the typesetter's output would bury them.
    for path in written:
        typer.echo(f"Wrote {path}")
