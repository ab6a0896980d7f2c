"""What a hook can learn of the Quarto that called it."""

import os
import re
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import psutil

from shark_calc.render.book import Book
from shark_calc.render.book_settings import as_list
from shark_calc.render.errors import SourceError
from shark_calc.render.quarto import QUARTO_NAMES, RUN_BY_US, version_problem

_EVERY_FORMAT = {"all", "default"}


def quarto_process() -> int:
    parents = psutil.Process().parents()
    return next((p for p in parents if p.name().startswith("deno")), parents[0]).pid


def was_run_by_hand() -> bool:
    return RUN_BY_US not in os.environ


def output_folder() -> Path:
    return Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"]).resolve()


def output_files(root: Path) -> set[str]:
    """What Quarto has just written, from its output folder."""
    names = os.environ["QUARTO_PROJECT_OUTPUT_FILES"].splitlines()
    return {Path(os.path.relpath(root / name, output_folder())).as_posix() for name in names}


def _formats_on_command_line() -> set[str]:
    words = psutil.Process(quarto_process()).cmdline()
    words = [part for word in words for part in re.split("(?<=^--to)=", word)]
    return {value for option, value in pairwise(words) if option in {"--to", "-t"}} - _EVERY_FORMAT


def refuse_what_cannot_be_made(book: Book) -> None:
    """Say so before any cell runs."""
    with suppress(KeyError, OSError):
        version = Path(os.environ["QUARTO_SHARE_PATH"], "version").read_text(encoding="utf-8")
        if problem := version_problem(version):
            raise SourceError(f"{problem} `shark-calc render` works without it.")
    listed = book.config.get("format")
    asked = _formats_on_command_line()
    for name in asked or (listed if isinstance(listed, dict) else as_list(listed)):
        if not set(re.split("[-+]", name)).isdisjoint(QUARTO_NAMES.values()):
            continue
        if name != "pdf":
            remedy = "Name one of html, typst (the PDF) and docx."
            raise SourceError(f"This book is not set as {name}. {remedy}")
        remedy = "Type `quarto render --to typst`" if asked else "In _quarto.yml, write `typst`"
        raise SourceError(
            f"To Quarto, `pdf` means LaTeX, but Typst sets this book's PDF. {remedy} instead."
        )
