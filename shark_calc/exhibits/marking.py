"""Marking an author's own table or figure as an exhibit, which offers its data."""

from typing import Any

import pandas as pd
from great_tables import GT
from matplotlib.figure import Figure

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.frame_table import as_frame, frame_table, has_row_labels
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.table_html import beyond_the_grid


def exhibit(
    thing: pd.DataFrame | pd.Series | GT | Figure,
    *,
    data: pd.DataFrame | pd.Series | None = None,
    alt: str | None = None,
    wide: bool = False,
) -> TableExhibit | FigureExhibit:
    """Mark a table or a figure of your own as an exhibit, so that it offers its data as CSV.

    Parameters
    ----------
    thing
        A pandas DataFrame or Series, a great-tables `GT`, or a Matplotlib figure or its axes.
    data
        What the CSV holds. A table's default is its own data, unformatted. A figure needs it.
    alt
        A figure's message, for a reader who cannot see it. A figure needs it.
    wide
        Whether a table turns its page to landscape as soon as it would have to shrink.

    Returns
    -------
    TableExhibit or FigureExhibit
        End a cell with it.

    Examples
    --------
    >>> import pandas as pd
    >>> from shark_calc import exhibit
    >>> catch = pd.DataFrame({"year": [2019, 2020], "catch_t": [31.5, 28.0]})
    >>> table = exhibit(catch)
    >>> list(table.data.columns)
    ['year', 'catch_t']

    >>> from matplotlib.figure import Figure
    >>> axes = catch.plot(x="year", ax=Figure().subplots())
    >>> exhibit(axes, data=catch, alt="The catch fell by a ninth.").alt
    'The catch fell by a ninth.'
    """
    if data is not None and not isinstance(data, pd.DataFrame | pd.Series):
        raise SharkCalcError(
            f"`data` must be a pandas DataFrame or Series, not {type(data).__name__}. "
            "Pass `data=pd.DataFrame(...)`."
        )
    if isinstance(thing, pd.DataFrame | pd.Series | GT):
        if alt is not None:
            raise SharkCalcError("Only a figure has `alt`. Describe a table in its caption.")
        return _table(thing, data, wide)
    figure = _figure_of(thing)
    if wide:
        raise SharkCalcError("Only a table can be `wide`. Give a figure its size with `figsize`.")
    if data is None:
        raise SharkCalcError("A figure needs `data`: a DataFrame of the values that it shows.")
    if not (isinstance(alt, str) and alt.strip()):
        raise SharkCalcError("A figure needs `alt`: its message, for a reader who cannot see it.")
    return FigureExhibit(figure, alt, _labelled(data))


def _figure_of(thing: Any) -> Figure:
    figure = getattr(getattr(thing, "figure", None), "figure", None)  # Through a subfigure too.
    if not isinstance(figure, Figure):
        raise SharkCalcError(
            "`exhibit` takes a DataFrame, a Series, a GT or a Matplotlib figure, not "
            f"{type(thing).__name__}. For the figure being drawn, pass `plt.gcf()`."
        )
    return figure


def _table(thing: Any, data: pd.DataFrame | pd.Series | None, wide: bool) -> TableExhibit:
    if not isinstance(thing, GT):
        gt, own = frame_table(as_frame(thing)), thing
    elif beyond := beyond_the_grid(thing.as_raw_html()):
        raise SharkCalcError(
            f"This table holds {' and '.join(beyond)}, which an exhibit cannot set. "
            "Take them out, or show the table without `exhibit`."
        )
    else:
        gt, own = thing, thing._tbl_data  # It has no public way back to its data.
        if not isinstance(own, pd.DataFrame):  # Polars or Arrow
            own = pd.DataFrame(own.to_dicts() if hasattr(own, "to_dicts") else own.to_pylist())
        own = own.reset_index(drop=not any(own.index.names) or own.index.name in own.columns)
    return TableExhibit(gt, _labelled(own if data is None else data), wide)


def _labelled(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A copy, in which the row labels that a table would show are columns."""
    frame = as_frame(data)
    return frame.reset_index(drop=not has_row_labels(frame), allow_duplicates=True)
