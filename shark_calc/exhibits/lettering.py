"""Giving a figure's text the system's fonts for the characters that the book's fonts lack."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import matplotlib as mpl
from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.text import Text

from shark_calc.exhibits.fonts import beyond, fallback_fonts, text_font

_OWN_FONTS = (text_font("Regular"), Path(mpl.get_data_path(), "fonts/ttf/DejaVuSans.ttf"))
_add_font = cache(fontManager.addfont)


def add_fallback_fonts(figure: Figure) -> bool:
    """Returns whether any text needs one. Ticks have their text once the figure has been drawn."""
    needs = {text: beyond(text.get_text(), *_OWN_FONTS) for text in figure.findobj(Text)}
    needy = [text for text, characters in needs.items() if characters]
    fallback = fallback_fonts("".join(needs.values()))
    for font in fallback.fonts:
        _add_font(font.path)
    for text in needy:
        wanted = (f.family for f in fallback.fonts if not f.characters.isdisjoint(needs[text]))
        usual, more = text.get_fontfamily(), list(wanted)
        # Text with mathematics in it is set in its first font alone.
        families = [*more, *usual] if is_math_text(text.get_text()) else [*usual, *more]
        text.set_fontfamily(list(dict.fromkeys(families)))
    if fallback.missing:  # So that a render draws the figure again once there is a font.
        sys.audit("shark_calc.undrawn", fallback.missing)
    return bool(needy)


@contextmanager
def ignoring_missing_glyphs() -> Iterator[None]:
    """For a first drawing, before the fonts are chosen."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield
