"""A render from start to finish."""

import os
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from shark_calc.assessment.update import update
from shark_calc.render.book import Book, read_book
from shark_calc.render.book_hash import book_hash
from shark_calc.render.embedded import refuse_unsupported, typeset
from shark_calc.render.errors import RenderError, SourceError, explaining_disk_faults
from shark_calc.render.extension import install_extension
from shark_calc.render.font_check import pdf_fonts
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import lay_out_house
from shark_calc.render.preparation import prepare
from shark_calc.render.quarto import quarto_problem, run_quarto
from shark_calc.render.shelf import Shelf
from shark_calc.render.turn import end_turn, take_turn


def _chosen(engine: str) -> str:
    if engine == "embedded" or (engine == "auto" and not shutil.which("quarto")):
        return "embedded"
    if not (problem := quarto_problem()):
        return "quarto"
    if engine == "quarto":
        raise SourceError(f"{problem} Or use `--engine embedded`.")
    print(f"Warning: {problem} The embedded engine is used instead.", file=sys.stderr)
    return "embedded"


def render_book(directory: Path, formats: Sequence[str], engine: str = "auto") -> list[Path]:
    """Run the analyses, execute stale chapters and typeset into `_book/`.

    `formats` are any of `html`, `pdf` and `docx`; `engine` is `auto`, `quarto` or `embedded`.
    Returns the file to open for each format. On any error the previous `_book/` stays whole,
    except that a PDF which fails for want of a font does not hold back the other formats.
    """
    root = read_book(directory).root  # Fails before anything is written in a wrong folder.
    engine = _chosen(engine)
    with explaining_disk_faults(root):
        take_turn(root, os.getpid())
        try:
            book = read_book(root)  # It may have changed during the wait.
            _render(book, formats, engine)
        finally:
            end_turn(root, os.getpid())
    return [root / "_book" / book.output_name(format) for format in formats]


def _typeset_by_quarto(book: Book, formats: list[str]) -> None:
    """Quarto takes one `--to` for a book. Without it, it renders the house's pair."""
    if {"html", "pdf"} <= {*formats} and "format" not in book.config:
        run_quarto(book.root)
        formats = [format for format in formats if format == "docx"]
    for format in formats:
        run_quarto(book.root, format)


def _render(book: Book, formats: Sequence[str], engine: str) -> None:
    if engine == "quarto":
        install_extension(book)
    freeze = Freeze(book)
    shelf = Shelf(book, book_hash(freeze))
    # Quarto's own settings and shortcodes can read any file.
    is_doubtful = bool(freeze.stale() or book.unsupported)
    wanted = [format for format in formats if is_doubtful or not shelf.holds(format, engine)]
    if not wanted:
        update(book.root)
        return
    shelf.check_replaceable()
    if engine == "embedded":
        outline = prepare(freeze, check=partial(refuse_unsupported, freeze))
    else:
        outline = prepare(freeze)
    pdf_refusal = pdf_fonts(freeze)[1] if "pdf" in wanted else ""
    if pdf_refusal:
        wanted.remove("pdf")
    if wanted and engine == "embedded":
        refuse_unsupported(freeze, outline)
        shelf.book_hash = book_hash(freeze)
        drafts = shelf.drafts(wanted)
        typeset(freeze, outline, drafts)
        freeze.prune()
        shelf.publish(drafts, engine)
    elif wanted:
        lay_out_house(freeze, outline)  # Quarto's engine reads it before any hook runs.
        _typeset_by_quarto(book, wanted)
    for format in wanted:
        if not (shelf.folder / book.output_name(format)).is_file():
            raise RenderError(f"Quarto left no {format} in {shelf.folder}. See its messages above.")
    if pdf_refusal:
        written = [f"Wrote {shelf.folder / book.output_name(f)}" for f in formats if f != "pdf"]
        raise RenderError("\n".join([*written, pdf_refusal]))
