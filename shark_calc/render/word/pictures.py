"""Older versions of Word show no SVG, so drawings go into the report as PNG."""

import json
from pathlib import Path
from typing import Any

from shark_calc.render.errors import SourceError

_PIXELS_PER_INCH = 200


def as_png(svg: Path, *, system_fonts: bool = False) -> bytes:
    """An exhibit's letters are outlines. An author's drawing may need the system's fonts."""
    import typst

    name = json.dumps(svg.name, ensure_ascii=False)
    source = f"#set page(width: auto, height: auto, margin: 0pt)\n#image({name})".encode()
    folder: Any = str(svg.parent)  # Its types would have this in bytes, like the source.
    options: Any = {"ppi": _PIXELS_PER_INCH, "ignore_system_fonts": not system_fonts}
    try:
        png: Any = typst.compile(source, root=folder, format="png", **options)
    except typst.TypstError as error:
        raise SourceError(f"{svg} cannot be drawn ({error}). Save it again, or as PNG.") from None
    return png


def width_inches(png: bytes) -> float:
    """Of a picture from `as_png`, whose header holds its width in pixels."""
    return int.from_bytes(png[16:20]) / _PIXELS_PER_INCH
