"""In the book's kernel, an author's own tables and figures become exhibits in the house style."""

import re
import sys
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from great_tables import GT
from IPython import get_ipython
from IPython.core.formatters import DisplayFormatter
from matplotlib import pyplot
from matplotlib.artist import Artist
from matplotlib.container import Container
from matplotlib.figure import Figure

from shark_calc.exhibits import display, table_html, theme
from shark_calc.exhibits.frame_table import as_frame, check_size, frame_table

_PLOTTING_OBJECT = re.compile(r"<(matplotlib|mpl_toolkits|seaborn)\.[^\n]*>")


def _is_styler(thing: object) -> bool:
    module = sys.modules.get("pandas.io.formats.style")  # It needs Jinja, which may be absent.
    return module is not None and isinstance(thing, module.Styler)


def _holds_artists(thing: object, depth: int = 3) -> bool:
    """What a plotting call returns: lines, axes or text, alone or in lists and arrays."""
    if isinstance(thing, Artist | Container):
        return True
    if isinstance(thing, np.ndarray | pd.Series):
        thing = list(np.ravel(thing)) if thing.dtype == object else []
    elif isinstance(thing, dict):
        thing = list(thing.values())
    if depth == 0 or not isinstance(thing, list | tuple):
        return False
    return any(_holds_artists(part, depth - 1) for part in thing)


def _table_html(thing: Any) -> str | None:
    if isinstance(thing, pd.DataFrame | pd.Series):
        return frame_table(as_frame(thing)).as_raw_html()
    if isinstance(thing, GT):
        check_size(len(thing._tbl_data), 0)  # Its hidden columns take no room.
        return thing.as_raw_html()
    if _is_styler(thing):
        check_size(*thing.data.shape)
        return table_html.from_styler(thing)
    return None


class _ChapterFormatter(DisplayFormatter):
    """Sees each cell's last value, all that is passed to `display`, and each inline value."""

    is_in_cell = False
    figures_shown: tuple[Figure, ...] = ()

    def format(self, obj: Any, include: Any = None, exclude: Any = None) -> Any:
        if not self.is_in_cell:  # A sentence has no room for an exhibit.
            return super().format(obj, include, exclude)
        if isinstance(obj, Figure):
            self._show_once(obj)
            return {}, {}
        if _holds_artists(obj) or self._is_axis_limits(obj):
            return {}, {}
        if (html := _table_html(obj)) and not table_html.beyond_the_grid(html):
            display.show_html_table(html)
            return {}, {}
        data, metadata = super().format(obj, include, exclude)
        if set(data) == {"text/plain"} and _PLOTTING_OBJECT.fullmatch(data["text/plain"]):
            return {}, {}
        return data, metadata

    def _show_once(self, figure: Figure) -> None:
        is_blank = figure.get_children() == [figure.patch]
        if not is_blank and (figure.stale or figure not in self.figures_shown):
            display.show_drawing(figure)
            self.figures_shown += (figure,)
            figure.stale = False

    def _is_axis_limits(self, thing: object) -> bool:
        """What `xlim` and `axis` return, as the last line of a cell that draws."""
        is_numbers = isinstance(thing, tuple) and all(isinstance(x, float) for x in thing)
        return is_numbers and bool(pyplot.get_fignums())


def _start_cell(_: object) -> None:
    get_ipython().display_formatter.is_in_cell = True


def _end_cell(_: object) -> None:
    formatter = get_ipython().display_formatter
    formatter.is_in_cell, formatter.figures_shown = False, ()


def start_chapter(fig_width: float | None = None, fig_height: float | None = None) -> None:
    """Undo what earlier chapters did to the look of output. A plain figure's size is in inches."""
    shell = get_ipython()
    shell.display_formatter = _ChapterFormatter(parent=shell)
    for event, callback in (("pre_run_cell", _start_cell), ("post_run_cell", _end_cell)):
        if callback not in shell.events.callbacks[event]:
            shell.events.register(event, callback)
    display.prepare_kernel()
    pd.reset_option(r"^(display\.(precision|float_format)|styler\.)")
    # Asked for its version in a cell, Matplotlib looks for files, and the freeze would list them.
    _ = mpl.__version__, mpl.__version_info__
    pyplot.close("all")
    theme.start_chapter_style(fig_width, fig_height)
    shell.enable_matplotlib("inline")  # Whatever MPLBACKEND or an earlier chapter has chosen.
