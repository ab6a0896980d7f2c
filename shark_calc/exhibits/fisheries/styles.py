"""Telling many series apart, by more than colour."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits.theme import COLOURS, LINE_STYLES, MARKERS
from shark_calc.exhibits.words import label

_HATCHES = ("", "////", "....")


def line_style(position: int) -> dict[str, Any]:
    return {
        "color": COLOURS[position % len(COLOURS)],
        "linestyle": LINE_STYLES[(position + position // len(COLOURS)) % len(LINE_STYLES)],
    }


def marked_style(position: int) -> dict[str, Any]:
    return {
        "color": COLOURS[position % len(COLOURS)],
        "marker": MARKERS[position % len(MARKERS)],
        "linestyle": LINE_STYLES[position // len(COLOURS) % len(LINE_STYLES)],
        "linewidth": 1.1,
    }


def stacked_bars(axes: Axes, wide: pd.DataFrame, width: float = 0.8, align: Any = "center") -> None:
    """A bar at each value of the index, with a layer for each column."""
    wide = wide.fillna(0)
    below = wide.cumsum(axis=1) - wide
    for position, name in enumerate(wide.columns):
        axes.bar(
            wide.index,
            wide[name],
            width,
            below[name],
            align=align,
            label=label(name),
            color=COLOURS[position % len(COLOURS)],
            hatch=_HATCHES[position // len(COLOURS) % len(_HATCHES)],
            edgecolor="white",
            linewidth=0.4,
        )


def with_gaps(by_year: pd.Series) -> pd.Series:
    """Every year of the range, so that a line breaks where there is no value."""
    return by_year.reindex(range(by_year.index.min(), by_year.index.max() + 1))
