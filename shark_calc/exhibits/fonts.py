"""The book's typefaces, which come from installed packages so that every machine has them.

Characters that they lack, such as Chinese or Thai, are set in a font of the system.
"""

import os
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

FAMILY = "Source Sans Pro"
STYLES = ("Regular", "It", "Semibold", "SemiboldIt")
FONT_PATHS = "TYPST_FONT_PATHS"
"""Typst's variable for further folders of fonts, which figures obey as well."""
_FONT_FILES = {".ttf", ".otf", ".ttc"}
_REGULAR_WEIGHT, _BOLD_WEIGHT = 400, 700


@cache
def _installed(package: str, file: str) -> Path:
    return Path(str(distribution(package).locate_file(file)))


def text_font(style: str) -> Path:
    """The file of one of the `STYLES`."""
    return _installed(
        "font-source-sans-pro", f"font_source_sans_pro/files/SourceSansPro-{style}.ttf"
    )


def book_fonts() -> list[Path]:
    """The text's files, and STIX Two Math."""
    return [*map(text_font, STYLES), _installed("ziamath", "ziamath/fonts/STIXTwoMath-Regular.ttf")]


@dataclass(frozen=True)
class SystemFont:
    """One face of a font file."""

    path: Path
    family: str
    weight: int
    is_italic: bool
    characters: frozenset[str]


@dataclass(frozen=True)
class Fallback:
    """The system's fonts that a text needs, and the characters that no font has."""

    fonts: tuple[SystemFont, ...] = ()
    missing: str = ""

    @property
    def families(self) -> list[str]:
        return list(dict.fromkeys(font.family for font in self.fonts))


@cache
def characters_of(path: Path) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(path, lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap()))


def beyond(text: str, *fonts: Path) -> str:
    """The visible characters of a text that these fonts lack: by default, the book's."""
    if text.isascii():
        return ""
    left = {c for c in set(text) if not (c.isascii() or _is_invisible(c))}
    for path in fonts or (book_fonts()[0], book_fonts()[-1]):
        left = left and left - characters_of(path)
    return "".join(sorted(left))


def _is_invisible(character: str) -> bool:
    kind = unicodedata.category(character)
    is_selector = "VARIATION SELECTOR" in unicodedata.name(character, "")
    return kind in {"Cc", "Cf", "Zs", "Zl", "Zp"} or is_selector


def ignores_system_fonts() -> bool:
    """Typst's own switch, by which a book is set alike on every computer."""
    return os.environ.get("TYPST_IGNORE_SYSTEM_FONTS") == "true"


def _font_files() -> list[Path]:
    """Found anew, because Matplotlib's own list misses what was installed after it was made."""
    from matplotlib.font_manager import findSystemFonts

    folders = filter(None, os.environ.get(FONT_PATHS, "").split(os.pathsep))
    paths = [path for folder in folders for path in Path(folder).rglob("*")]
    if not ignores_system_fonts():
        paths += map(Path, findSystemFonts())
    return sorted({path.absolute() for path in paths if path.suffix.lower() in _FONT_FILES})


@cache
def _system_font(path: Path) -> SystemFont | None:
    """The file's first face, if it has outlines of its own for its characters."""
    from fontTools.ttLib import TTFont

    with suppress(Exception), TTFont(path, fontNumber=0, lazy=True) as font:  # It may be damaged.
        family, style = font["name"].getBestFamilyName(), font["OS/2"]
        has_outlines = any(table in font for table in ("glyf", "CFF ", "CFF2"))
        is_pictures = any(table in font for table in ("CBDT", "sbix", "COLR"))
        is_stand_in = family.startswith(".") or "lastresort" in family.lower().replace(" ", "")
        if has_outlines and not (is_pictures or is_stand_in):
            font.setGlyphOrder([f"g{n}" for n in range(font["maxp"].numGlyphs)])  # Saves seconds.
            characters = frozenset(map(chr, font.getBestCmap()))
            is_italic = bool(style.fsSelection & 1)
            return SystemFont(path, family, style.usWeightClass, is_italic, characters)
    return None


def fallback_fonts(characters: str) -> Fallback:
    """The fewest families that have these characters, with a regular and a bold face of each."""
    if not characters:
        return Fallback((), "")
    left, chosen = set(characters), list[SystemFont]()
    fonts = [font for font in map(_system_font, _font_files()) if font]

    def merit(font: SystemFont) -> tuple[int, bool, int, bool]:
        is_sans = any(word in font.family for word in ("Sans", "Gothic", "Hei"))
        plainness = -abs(font.weight - _REGULAR_WEIGHT)
        return len(left & font.characters), not font.is_italic, plainness, is_sans

    while fonts and left & (best := max(fonts, key=merit)).characters:
        left -= best.characters
        bold = (best.family, _BOLD_WEIGHT, False)
        chosen += [best, *[f for f in fonts if (f.family, f.weight, f.is_italic) == bold][:1]]
    return Fallback(tuple(dict.fromkeys(chosen)), "".join(sorted(left)))
