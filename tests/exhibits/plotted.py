"""Reads back what a figure draws, and looks for it in the figure's CSV."""

import io
import re

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection, PathCollection, PolyCollection, QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.lines import AxLine, Line2D
from matplotlib.patches import Polygon, Rectangle, StepPatch

from shark_calc.exhibits.display import as_csv

# An axis may be in per cent, or in thousands or millions of the CSV's unit.
UNITS = (1, 0.01, 1e3, 1e6, 1e9)
# Levels that are no result: a baseline, a ratio of 1, and the normal 95% limits.
FIXED_LEVELS = (0, 1, -1.96, 1.96)


def is_exempt(artist):
    return (
        not artist.axes.axison  # A diagram, whose positions are only its layout.
        or hasattr(artist.axes, "_colorbar")
        or isinstance(artist, AxLine)  # The line of equality.
        # A backdrop: the coast, or the Kobe plot's quadrants.
        or (isinstance(artist, PolyCollection) and artist.zorder == 0)
    )


def _pairs(artist):
    """The points that an artist draws. What has no place on an axis is paired with itself."""
    if isinstance(artist, Line2D):
        return artist.get_xydata()
    if isinstance(artist, ContourSet):  # Its outline follows from the grid, but its level does not.
        return np.repeat(artist.levels, 2)
    if isinstance(artist, QuadMesh):
        corners, values = artist.get_coordinates(), artist.get_array()
        bottoms = corners[:-1, :-1, 1]
        return np.column_stack([bottoms.ravel(), values.filled(np.nan).ravel()])
    if isinstance(artist, PathCollection):
        return artist.get_offsets()
    if isinstance(artist, LineCollection | PolyCollection):
        return np.concatenate([np.empty((0, 2)), *(path.vertices for path in artist.get_paths())])
    if isinstance(artist, StepPatch):
        heights, edges, _ = artist.get_data()
        return np.column_stack([np.r_[edges[:-1], edges[1:]], np.tile(heights, 2)])
    if isinstance(artist, Rectangle):  # A span across the panel.
        return artist.get_bbox().get_points()
    if isinstance(artist, Polygon):
        return artist.get_xy()
    raise AssertionError(f"Nothing reads a {type(artist).__name__} yet.")


def _is_of_names(axis):
    labels = axis.get_major_formatter().format_ticks(axis.get_majorticklocs())
    return any(re.match(r"[A-Za-z]", label) for label in labels)


def _readings(axes):
    """For each artist, the ways to read its points, of which the CSV must hold one."""
    bars = [group for group in axes.containers if hasattr(group, "patches")]
    for group in bars:
        left, width = np.transpose([(bar.get_x(), bar.get_width()) for bar in group])
        sizes = np.where(group.datavalues == 0, np.nan, group.datavalues)  # Nothing is drawn.
        places = [sizes] if group.orientation == "horizontal" else [left, left + width / 2]
        yield group, [np.column_stack([place, sizes]) for place in places]
    in_bars = {bar for group in bars for bar in group}
    for artist in (*axes.lines, *axes.collections, *axes.patches):
        if artist in in_bars or is_exempt(artist):
            continue
        points = np.array(_pairs(artist), float).reshape(-1, 2)
        is_on_axis = [True, not _is_of_names(axes.yaxis)]
        if isinstance(artist, Line2D | Rectangle):
            transform = getattr(artist, "get_data_transform", artist.get_transform)()
            is_on_axis &= np.array(transform.contains_branch_separately(axes.transData))
        if not all(is_on_axis):
            points = points[:, is_on_axis].repeat(2, axis=1)
        if not isinstance(artist, Line2D | StepPatch) or not all(is_on_axis):
            points = points[~np.isin(points[:, 1], FIXED_LEVELS)]
        yield artist, [points]


class Numbers:
    """The numbers of a CSV, and the row of each."""

    def __init__(self, csv):
        cells = pd.read_csv(io.StringIO(csv)).select_dtypes("number").to_numpy(float)
        order = np.argsort(cells, axis=None)
        self.values, self.rows = cells.ravel()[order], order // max(cells.shape[1], 1)

    def rows_with(self, value):
        slack = 1e-8 * abs(value) + 1e-300
        first, last = np.searchsorted(self.values, [value - slack, value + slack])
        return self.rows[first:last]

    def hold(self, points):
        """Whether each point's two coordinates stand in one row, in the same units throughout."""
        points = np.unique(points[np.isfinite(points).all(axis=1)], axis=0)
        return any(
            all(
                not set(self.rows_with(y * y_unit)).isdisjoint(self.rows_with(x * x_unit))
                for x, y in points
            )
            for x_unit in UNITS
            for y_unit in UNITS
        )


def missing_from_csv(exhibit):
    """A line for each thing that is drawn, and whose values the CSV lacks."""
    numbers = Numbers(as_csv(exhibit.download))
    return [
        f"panel {panel}: {type(artist).__name__} {artist.get_label()!r}"
        for panel, axes in enumerate(exhibit.figure.axes, 1)
        for artist, readings in _readings(axes)
        if not any(map(numbers.hold, readings))
    ]


def check_csv(exhibit):
    """The CSV holds all that the figure shows, in plainly named columns."""
    assert missing_from_csv(exhibit) == []
    text = pd.read_csv(io.StringIO(as_csv(exhibit.download)), dtype=str)
    assert len(text) and exhibit.download.columns.is_unique
    assert {"lower", "upper", "low", "high", "x", "level_0", "level_1"}.isdisjoint(text.columns)
    assert not text.columns.str.startswith("Unnamed").any()
    if "year" in text:
        assert text["year"].dropna().str.fullmatch(r"\d+").all()
        assert exhibit.download["year"].dtype.kind == "i"
