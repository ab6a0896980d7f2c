"""How exhibits and inline values leave a Jupyter kernel.

In a notebook they show as usual. During a render, by either engine, an exhibit is stored once
and leaves a marker in the chapter, which each format then sets in its own way.
"""

from __future__ import annotations

import io
import json
import os
import re
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shark_calc.csv_text import csv_text
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits import store
from shark_calc.exhibits.inline import escape_markdown

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit

_DPI = 200
_LARGEST_SVG_BYTES = 200_000


def _project_being_rendered() -> Path | None:
    root = os.environ.get("QUARTO_PROJECT_ROOT")
    return Path(root) if root else None


def _publish(bundle: dict[str, Any]) -> None:
    from IPython.display import display

    display(bundle, raw=True)


def _store(root: Path, description: dict[str, Any], data: pd.DataFrame, **images: bytes) -> None:
    parts = {
        ".json": json.dumps(description, ensure_ascii=False, separators=(",", ":")).encode(),
        ".csv": as_csv(data).encode(),
    } | {f".{suffix}": content for suffix, content in images.items()}
    _publish({"text/markdown": store.save(root, parts)})


def prepare_kernel() -> None:
    """Make a plain inline string print as text. Quarto alone lets `$`, `@` and `~` act."""
    if _project_being_rendered() and "IPython" in sys.modules:
        from IPython import get_ipython

        if shell := get_ipython():
            shell.display_formatter.formatters["text/markdown"].for_type(str, escape_markdown)


def as_csv(frame: pd.DataFrame) -> str:
    """An exhibit's data, with its index and its grouped headers as plain columns."""
    flat = frame.reset_index() if any(frame.index.names) else frame
    names = [" ".join(map(str, c)).strip() if isinstance(c, tuple) else c for c in flat.columns]
    return csv_text(flat.set_axis(names, axis="columns"))


def show_table(exhibit: TableExhibit) -> None:
    """Display a table."""
    html = exhibit.gt.as_raw_html()
    if not (root := _project_being_rendered()):
        return _publish({"text/html": html})
    from shark_calc.exhibits.table_fit import fit
    from shark_calc.exhibits.table_grid import Cell, read_grid

    grid = read_grid(html)
    layout = fit(grid, exhibit.wide)
    usual = vars(Cell()).items()
    rows = asdict(grid, dict_factory=lambda pairs: {k: v for k, v in pairs if (k, v) not in usual})
    return _store(root, {"kind": "table"} | rows | asdict(layout), exhibit.data)


def show_searchable(frame: pd.DataFrame, title: str = "Ledger") -> None:
    """Display a long table with a search box in HTML, and leave it out of the PDF and docx."""
    if not (root := _project_being_rendered()):
        return _publish({"text/html": frame.to_html(max_rows=20)})

    def text(value: object) -> str:
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    description = {
        "kind": "searchable",
        "title": title,
        "columns": [str(name) for name in frame.columns],
        "rows": frame.astype(object).where(frame.notna(), "").map(text).to_numpy().tolist(),
    }
    return _store(root, description, frame)


def _svg(figure: Figure) -> bytes:
    import matplotlib as mpl

    text = io.StringIO()
    with mpl.rc_context({"svg.hashsalt": "shark_calc", "svg.fonttype": "path"}):
        figure.savefig(text, format="svg", dpi=_DPI, metadata={"Date": None, "Creator": None})

    def shorten(coordinates: re.Match[str]) -> str:
        return re.sub(r"(\.\d\d)\d+", r"\1", re.sub(r"\s+", " ", coordinates[0]))

    return re.sub(r' [dxy]="[^"]*"', shorten, text.getvalue()).encode()


def show_figure(exhibit: FigureExhibit) -> None:
    """Display a figure as SVG, with its alt text."""
    from shark_calc.exhibits.lettering import add_fallback_fonts, ignoring_missing_glyphs

    figure = exhibit.figure
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # or the notebook shows it a second time
    with ignoring_missing_glyphs():
        svg = _svg(figure)
    if add_fallback_fonts(figure):
        svg = _svg(figure)
    if not (root := _project_being_rendered()):
        return _publish({"image/svg+xml": svg.decode(), "text/plain": exhibit.alt})
    if len(svg) > _LARGEST_SVG_BYTES:
        figure.set_layout_engine("none")  # the layout is settled, and finding it again is slow
        for axes in figure.axes:
            for artist in (*axes.collections, *axes.lines, *axes.patches):
                artist.set_rasterized(True)
        svg = min(svg, _svg(figure), key=len)
    width, height = (round(float(inches), 3) for inches in figure.get_size_inches())
    alt = re.sub(r"[\x00-\x20]+", " ", exhibit.alt).strip()
    if not alt:
        raise SharkCalcError("This figure has no alt text. State its message in `alt`.")
    description = {"kind": "figure", "alt": alt, "width_in": width, "height_in": height}
    return _store(root, description, exhibit.data, svg=svg)
