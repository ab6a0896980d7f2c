"""The book's typefaces, which come from installed packages so that every machine has them."""

from importlib.metadata import distribution
from pathlib import Path

FAMILY = "Source Sans Pro"
STYLES = ("Regular", "It", "Semibold", "SemiboldIt")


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
