"""The `shark-calc` command. Commands import their work when they run, so `--help` is quick."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from shark_calc.cli import check, cpue, diff, grid, new, render, run, validate
from shark_calc.cli.common import Command
from shark_calc.errors import SharkCalcError
from shark_calc.inputs.abridging import abridged
from shark_calc.inputs.problems import InputError

app = typer.Typer(
    help="A shark stock assessment that rebuilds itself from its inputs.",
    epilog="Exit status: 0 fine, 1 drift or a failed analysis, 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    new.new,
    validate.validate,
    run.run,
    check.check,
    render.render,
    diff.diff,
    grid.grid,
    cpue.cpue,
):
    app.command(cls=Command)(command)


def _show_version(asked: bool) -> None:
    if asked:
        from shark_calc.starter.installation import NAME, installed_version

        typer.echo(f"{NAME} {installed_version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # Its code page may lack a letter of a name.
        sys.stdout.reconfigure(errors="backslashreplace")
    if arguments is None:
        # Searching the libraries' objects for cycles takes a tenth of a short command's time.
        gc.set_threshold(20_000)
        atexit.register(gc.freeze)
    try:
        app(arguments, prog_name="shark-calc")
    except SharkCalcError as error:
        typer.echo(abridged(error.problems) if isinstance(error, InputError) else error, err=True)
        sys.exit(error.exit_status)
