"""What comes before typesetting under either engine."""

import sys
from collections.abc import Callable

from shark_calc.assessment.update import update
from shark_calc.render.execute import execute
from shark_calc.render.font_check import book_font_warnings
from shark_calc.render.freeze import Freeze
from shark_calc.render.outline import Outline, read_outline


def executed_outline(freeze: Freeze) -> Outline:
    """The outline of a book that has no chapter left to run."""
    return read_outline(freeze.book, list(map(freeze.markdown, freeze.book.chapters)))


def prepare(
    freeze: Freeze, *, warn_of_fonts: bool = True, check: Callable[[Outline], None] = lambda _: None
) -> Outline:
    """Check the text, then run the analyses and the stale chapters.

    `check` sees the outline before that work, and may refuse it.
    """
    book, stale = freeze.book, freeze.stale()
    outline = read_outline(book) if stale else executed_outline(freeze)
    check(outline)
    if warn_of_fonts:
        for warning in book_font_warnings(book, freeze.settings):
            print(f"Warning: {warning}", file=sys.stderr)
    update(book.root)
    execute(freeze, stale)
    return executed_outline(freeze) if stale else outline
