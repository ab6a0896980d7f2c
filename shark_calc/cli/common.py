"""What several commands share."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

_PROJECT_FILES = ("assessment.yml", "_quarto.yml")
_IN_PLACE_OF_REPEATS = {
    "F": "Put all the series in one file, side by side or one below another.",
    "RUN": "Give it once, and add the other runs as scenarios in assessment.yml.",
    "A,B": "Give it once, with commas between the names.",
}


class Command(TyperCommand):
    """Refuses an option that is given twice, of which the parser would silently keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        *_, given = self.make_parser(ctx).parse_args(list(args))
        for option, count in Counter(given).items():
            if count > 1 and not option.multiple and not getattr(option, "is_flag", False):
                remedy = _IN_PLACE_OF_REPEATS.get(option.metavar or "", "Give it once.")
                ctx.fail(f"{option.opts[0]} is given {count} times. {remedy}")
        return super().parse_args(ctx, args)


def project_folder(path: Path) -> Path:
    """A project's settings stand for its folder."""
    if path.is_file() and path.name not in _PROJECT_FILES:
        raise typer.BadParameter(f"{path} is a file. Name the folder that holds assessment.yml.")
    return path.parent if path.name in _PROJECT_FILES and not path.is_dir() else path


def folder_argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help, callback=project_folder)


Directory = Annotated[Path, folder_argument("[DIR]", "The project's folder.")]


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"Warning: {warning}", err=True)


def comma_separated(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]
