"""How exhibits and inline values leave a Jupyter kernel.

In the kernel that runs a book's chapters, an exhibit is stored once and leaves a marker, which
each format then sets in its own way. Anywhere else it is ordinary output.
"""

from __future__ import annotations

import json
import os
import re
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits import store
from shark_calc.exhibits.data_csv import as_csv
from shark_calc.exhibits.inline import escape_markdown
from shark_calc.exhibits.searchable import describe_searchable

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit


def _project_being_rendered() -> Path | None:
    root = os.environ.get("SHARK_CALC_BOOK")
    return Path(root) if root else None


def _publish(bundle: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    from IPython.display import display

    display(bundle, metadata=metadata, raw=True)


def _store(
    root: Path, description: dict[str, Any], data: pd.DataFrame | None, **images: bytes
) -> None:
    parts = {f".{suffix}": content for suffix, content in images.items()}
    parts[".json"] = json.dumps(description, ensure_ascii=False, separators=(",", ":")).encode()
    if data is not None:
        parts[".csv"] = as_csv(data).encode()
    _publish({"text/markdown": store.save(root, parts)})


def prepare_kernel() -> None:
    """Make a plain inline string print as text. Quarto alone lets `$`, `@` and `~` act."""
    if _project_being_rendered() and "IPython" in sys.modules:
        from IPython import get_ipython

        if shell := get_ipython():
            shell.display_formatter.formatters["text/markdown"].for_type(str, escape_markdown)


def show_table(exhibit: TableExhibit) -> None:
    """Display a table."""
    show_html_table(exhibit.gt.as_raw_html(), exhibit.download, exhibit.wide)


def show_html_table(html: str, data: pd.DataFrame | None = None, wide: bool = False) -> None:
    """Display a table that is written as great-tables writes it. It offers `data` as CSV."""
    if not (root := _project_being_rendered()):
        return _publish({"text/html": html})
    from shark_calc.exhibits.table_fit import fit
    from shark_calc.exhibits.table_grid import TableCell, read_grid
    from shark_calc.exhibits.table_html import with_solid_colours

    grid = read_grid(with_solid_colours(html))
    layout = fit(grid, wide)
    usual = vars(TableCell()).items()
    rows = asdict(grid, dict_factory=lambda pairs: {k: v for k, v in pairs if (k, v) not in usual})
    return _store(root, {"kind": "table"} | rows | asdict(layout), data)


def show_searchable(frame: pd.DataFrame, title: str = "Ledger") -> None:
    """Display a long table with a search box in HTML, and leave it out of the PDF and docx."""
    if not (root := _project_being_rendered()):
        return _publish(
            {
                "text/html": frame.to_html(
                    max_rows=20, index=False, na_rep="", show_dimensions="truncate"
                )
            }
        )
    return _store(root, describe_searchable(frame, title), frame)


def show_figure(exhibit: FigureExhibit) -> None:
    """Display a figure, with its alt text."""
    alt = re.sub(r"[\x00-\x20]+", " ", exhibit.alt).strip()
    if not alt and _project_being_rendered():
        raise SharkCalcError("This figure has no alt text. State its message in `alt`.")
    show_drawing(exhibit.figure, alt, exhibit.download)


def show_drawing(figure: Figure, alt: str = "", data: pd.DataFrame | None = None) -> None:
    """Display a Matplotlib figure. Without `alt`, the book takes the alt text from the cell."""
    from shark_calc.exhibits import pictures

    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # or the end of the cell shows it a second time
    svg = pictures.as_svg(figure)
    if not (root := _project_being_rendered()):
        return _publish(*pictures.ordinary_output(figure, svg, alt))
    svg = pictures.lightened(figure, svg)
    width, height = pictures.size_on_page_inches(svg)
    description = {"kind": "figure", "alt": alt, "width_in": width, "height_in": height}
    return _store(root, description, data, svg=svg)
