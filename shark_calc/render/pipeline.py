"""A render from start to finish."""

import os
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from shark_calc.assessment.update import update
from shark_calc.render.book import Book, read_book
from shark_calc.render.book_folder import BookFolder
from shark_calc.render.book_hash import book_hash
from shark_calc.render.embedded import refuse_unsupported, typeset
from shark_calc.render.errors import RenderError, SourceError, explaining_disk_faults
from shark_calc.render.extension import install_extension
from shark_calc.render.font_check import pdf_fonts
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import lay_out_house
from shark_calc.render.preparation import prepare
from shark_calc.render.quarto import quarto_problem, run_quarto
from shark_calc.render.render_lock import acquire_lock, release_lock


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
        acquire_lock(root, os.getpid())
        try:
            book = read_book(root)  # It may have changed during the wait.
            _render(book, formats, engine)
        finally:
            release_lock(root, os.getpid())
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
    book_folder = BookFolder(book, book_hash(freeze))
    # Quarto's own settings and shortcodes can read any file.
    may_be_stale = bool(freeze.stale() or book.unsupported)
    wanted = [format for format in formats if may_be_stale or not book_folder.holds(format, engine)]
    if not wanted:
        update(book.root)
        return
    book_folder.check_replaceable()
    if engine == "embedded":
        outline = prepare(freeze, check=partial(refuse_unsupported, freeze))
    else:
        outline = prepare(freeze)
    pdf_refusal = pdf_fonts(freeze)[1] if "pdf" in wanted else ""
    if pdf_refusal:
        wanted.remove("pdf")
    if wanted and engine == "embedded":
        refuse_unsupported(freeze, outline)
        book_folder.book_hash = book_hash(freeze)
        drafts = book_folder.drafts(wanted)
        typeset(freeze, outline, drafts)
        freeze.prune()
        book_folder.publish(drafts, engine)
    elif wanted:
        lay_out_house(freeze, outline)  # Quarto's engine reads it before any hook runs.
        _typeset_by_quarto(book, wanted)
    for format in wanted:
        if not (book_folder.path / book.output_name(format)).is_file():
            raise RenderError(
                f"Quarto left no {format} in {book_folder.path}. See its messages above."
            )
    if pdf_refusal:
        written = [f"Wrote {book_folder.path / book.output_name(f)}" for f in formats if f != "pdf"]
        raise RenderError("\n".join([*written, pdf_refusal]))
