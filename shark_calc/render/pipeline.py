"""A render from start to finish."""

import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from shark_calc.assessment.update import update
from shark_calc.render.book import Book, read_book
from shark_calc.render.embedded import refuse_unsupported, typeset
from shark_calc.render.errors import RenderError, SourceError, explaining_disk_faults
from shark_calc.render.execute import execute
from shark_calc.render.font_check import book_font_warnings, pdf_fonts
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import edition, lay_out_house
from shark_calc.render.outline import read_outline
from shark_calc.render.quarto import run_quarto
from shark_calc.render.shelf import Shelf
from shark_calc.render.turn import end_turn, take_turn


def render_book(directory: Path, formats: Sequence[str], engine: str = "auto") -> list[Path]:
    """Run the analyses, execute stale chapters and typeset into `_book/`.

    `formats` are any of `html`, `pdf` and `docx`; `engine` is `auto`, `quarto` or `embedded`.
    Returns the file to open for each format. On any error the previous `_book/` stays whole,
    except that a PDF which fails for want of a font does not hold back the other formats.
    """
    root = read_book(directory).root  # Fails before anything is written in a wrong folder.
    if engine == "auto":
        engine = "quarto" if shutil.which("quarto") else "embedded"
    if engine == "quarto" and not shutil.which("quarto"):
        raise SourceError("Quarto is not on the PATH. Install it, or use `--engine embedded`.")
    with explaining_disk_faults(root):
        take_turn(root, os.getpid())
        try:
            book = read_book(root)  # It may have changed during the wait.
            _render(book, formats, engine)
        finally:
            end_turn(root, os.getpid())
    return [root / "_book" / book.output_name(format) for format in formats]


def _render(book: Book, formats: Sequence[str], engine: str) -> None:
    freeze = Freeze(book)
    shelf = Shelf(book.root, edition(freeze))
    stale = freeze.stale()
    # Quarto's own settings and shortcodes can read any file.
    is_doubtful = bool(stale or book.unsupported)
    wanted = [format for format in formats if is_doubtful or not shelf.holds(format, engine)]
    if not wanted:
        update(book.root)
        return
    outline = read_outline(book)
    if engine == "embedded":
        refuse_unsupported(freeze, outline)
    shelf.check_replaceable()
    for warning in book_font_warnings(book, freeze.settings):
        print(f"Warning: {warning}", file=sys.stderr)
    update(book.root)
    execute(freeze, stale, quarto_follows=engine == "quarto")
    pdf_refusal = pdf_fonts(freeze)[1] if "pdf" in wanted else ""
    if pdf_refusal:
        wanted.remove("pdf")
    if wanted and engine == "embedded":
        shelf.edition = edition(freeze)
        drafts = shelf.drafts(wanted)
        typeset(freeze, outline, drafts)
        freeze.prune()
        shelf.publish(drafts, engine)
    elif wanted:
        lay_out_house(freeze, outline)  # Quarto reads its settings there before any hook runs.
        run_quarto(book.root, wanted)
    if pdf_refusal:
        written = [f"Wrote {shelf.folder / book.output_name(f)}" for f in formats if f != "pdf"]
        raise RenderError("\n".join([*written, pdf_refusal]))
