"""A render from start to finish."""

import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from shark_calc.assessment.update import update
from shark_calc.render.book import Book, read_book
from shark_calc.render.errors import SourceError, explaining_disk_faults
from shark_calc.render.execute import execute
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import edition, lay_out_house
from shark_calc.render.outline import read_outline
from shark_calc.render.shelf import Shelf
from shark_calc.render.turn import end_turn, take_turn


def render_book(directory: Path, formats: Sequence[str], engine: str = "auto") -> list[Path]:
    """Run the analyses, execute stale chapters and typeset into `_book/`.

    `formats` are any of `html`, `pdf` and `docx`; `engine` is `auto`, `quarto` or `embedded`.
    Returns the file to open for each format. On any error the previous `_book/` stays whole.
    """
    root = read_book(directory).root  # Fails before anything is written in a wrong folder.
    if engine == "auto":
        engine = "quarto" if shutil.which("quarto") else "embedded"
    with explaining_disk_faults(root):
        take_turn(root, os.getpid())
        try:
            book = read_book(root)  # It may have changed during the wait.
            _render(book, formats, engine)
        finally:
            end_turn(root)
    return [root / "_book" / book.output_name(format) for format in formats]


def _render(book: Book, formats: Sequence[str], engine: str) -> None:
    freeze = Freeze(book)
    shelf = Shelf(book.root, edition(freeze))
    stale = [chapter for chapter in book.chapters if not freeze.is_current(chapter)]
    wanted = [format for format in formats if stale or not shelf.holds(format, engine)]
    if not wanted:
        update(book.root)
        return
    if engine == "quarto":
        from shark_calc.render.quarto import run_quarto

        run_quarto(book.root, wanted)
        return
    from shark_calc.render.embedded import typeset

    outline = read_outline(book)
    if refused := book.unsupported + outline.unsupported:
        listed = "".join(f"  {item}\n" for item in dict.fromkeys(refused))
        raise SourceError(
            f"The embedded engine does not support:\n{listed}"
            "Rewrite these (docs/rendering.md lists the syntax), or install Quarto."
        )
    update(book.root)
    execute(freeze, stale)
    freeze.confirm()
    print(f"Typesetting {', '.join(wanted)}", file=sys.stderr)
    lay_out_house(book, outline)
    drafts = shelf.drafts(wanted)
    typeset(book, outline, "\n\n".join(map(freeze.markdown, book.chapters)), drafts)
    freeze.prune()
    shelf.publish(drafts, engine)
