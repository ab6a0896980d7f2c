"""A Matplotlib figure as a picture file, with the same bytes on every run."""

import base64
import io
import os
import re
import warnings
from html import escape
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotParams

from shark_calc.exhibits.lettering import add_fallback_fonts, ignoring_missing_glyphs
from shark_calc.exhibits.theme import TALLEST_INCHES, TEXT_WIDTH_INCHES, TextWidthFigure

_DPI = 200
_LARGEST_SVG_BYTES = 200_000
_POINTS_PER_INCH, _PIXELS_PER_INCH = 72, 96


def _make_room_for_labels(figure: Figure) -> None:
    """Keep panels' labels apart, unless the author has placed things on the figure."""
    is_placed = (
        figure.get_layout_engine()
        or figure.legends
        or vars(figure.subplotpars) != vars(SubplotParams())
        or any(axes.get_subplotspec() is None for axes in figure.axes)
    )
    if not is_placed:
        with warnings.catch_warnings(action="ignore"):  # Where it cannot help, it moves nothing.
            figure.tight_layout(pad=0.5)


def _saved(figure: Figure, kind: Literal["svg", "png"]) -> bytes:
    settings = {
        "svg.hashsalt": "shark_calc",
        "svg.fonttype": "path",
        "svg.image_inline": True,
        "savefig.bbox": None if isinstance(figure, TextWidthFigure) else "tight",
        "savefig.pad_inches": 0.04,
    }
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    file = io.BytesIO()
    with mpl.rc_context(settings):  # type: ignore[arg-type]
        figure.savefig(file, format=kind, dpi=_DPI, metadata=metadata)
    return file.getvalue()


def _short_svg(figure: Figure) -> bytes:
    def shorten(coordinates: re.Match[bytes]) -> bytes:
        return re.sub(rb"(\.\d\d)\d+", rb"\1", re.sub(rb"\s+", b" ", coordinates[0]))

    return re.sub(rb' [dxy]="[^"]*"', shorten, _saved(figure, "svg"))


def as_svg(figure: Figure) -> bytes:
    """The whole figure, with a font for each of its characters."""
    with ignoring_missing_glyphs():
        _make_room_for_labels(figure)
        svg = _short_svg(figure)
    return _short_svg(figure) if add_fallback_fonts(figure) else svg


def as_html_image(figure: Figure, alt: str) -> str:
    """An image that needs no file, for a result that shows itself in a notebook."""
    svg = base64.b64encode(as_svg(figure)).decode()
    return f'<img src="data:image/svg+xml;base64,{svg}" alt="{escape(alt)}">'


def lightened(figure: Figure, svg: bytes) -> bytes:
    """A figure's SVG, with its points and lines as pixels if there are very many of them."""
    if len(svg) <= _LARGEST_SVG_BYTES:
        return svg
    figure.set_layout_engine("none")  # the layout is settled, and finding it again is slow
    for axes in figure.axes:
        for artist in (*axes.collections, *axes.lines, *axes.patches):
            artist.set_rasterized(True)
    return min(svg, _short_svg(figure), key=len)


def size_on_page_inches(svg: bytes) -> tuple[float, float]:
    """The width and height as drawn, or scaled down to fit the page."""
    points = re.findall(rb'<svg [^>]*width="([\d.]+)pt" height="([\d.]+)pt"', svg)[0]
    width, height = (float(side) / _POINTS_PER_INCH for side in points)
    scale = min(1, TEXT_WIDTH_INCHES / width, TALLEST_INCHES / height)
    return round(width * scale, 3), round(height * scale, 3)


def ordinary_output(figure: Figure, svg: bytes, alt: str) -> tuple[dict[str, str], dict[str, Any]]:
    """The data and metadata of a figure in a notebook, or in a Quarto document outside the book."""
    quarto_format = os.environ.get("QUARTO_FIG_FORMAT")
    if quarto_format in {None, "svg"}:
        kind, image = "image/svg+xml", svg.decode()
    else:  # For Word and LaTeX, Quarto cannot convert an SVG without a further program.
        kind, image = "image/png", base64.b64encode(_saved(figure, "png")).decode()
    metadata = {"alt": alt}
    if quarto_format:
        # Quarto reads no alt text from an output, but copies its width into the image's attributes.
        width = round(size_on_page_inches(svg)[0] * _PIXELS_PER_INCH)
        quoted = re.sub(r'["\\&]', r"\\\g<0>", alt)
        metadata["width"] = f'{width} fig-alt="{quoted}"'
    return {kind: image, "text/plain": alt}, {kind: metadata}
