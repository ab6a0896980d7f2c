"""The `shark-calc` command. Commands import their work when they run, so `--help` is quick."""

import atexit
import gc
import io
import sys

import typer

from shark_calc.cli import check, cpue, diff, grid, new, render, run, validate
from shark_calc.errors import SharkCalcError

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
    app.command()(command)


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
        typer.echo(error, err=True)
        sys.exit(error.exit_status)
