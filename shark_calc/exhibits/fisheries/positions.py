"""Maps of where the measured fish were caught."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FuncFormatter

from shark_calc.exhibits.fisheries.coastline import shores
from shark_calc.exhibits.fisheries.size import sample_frames, stacked
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.theme import COLOURS, GREY, MARKERS, RULE, new_figure
from shark_calc.exhibits.words import heading, label

_LEAST_MARGIN_DEGREES = 0.15


def position_figure(report: Report) -> FigureExhibit:
    """A map for each sample. A symbol's area grows with the fish caught at that position."""
    recorded = sample_frames(report, "positions")
    samples = {
        name: rows.assign(longitude=_unbroken(rows["longitude"])) for name, rows in recorded.items()
    }
    figure, panels = new_figure(len(samples), 2, row_height=4.2)
    ranges = []
    for axes, (name, rows) in zip(panels, samples.items(), strict=True):
        _draw_coast(axes, rows)
        # The commonest stage goes underneath.
        stages = sorted(rows.groupby("stage"), key=lambda stage: -stage[1]["count"].sum())
        for position, (stage, fish) in enumerate(stages):
            axes.scatter(
                fish["longitude"],
                fish["latitude"],
                8 + 60 * fish["count"] / rows["count"].max(),
                COLOURS[position % len(COLOURS)],
                marker=MARKERS[position % len(MARKERS)],
                label=label(stage),
                alpha=0.65,
                linewidths=0,
                rasterized=True,
            )
        if rows["stage"].nunique() > 1:
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=3)
        axes.set_title(label(name))
        south, north = map(_latitude, rows["latitude"].agg(["min", "max"]).round(1))
        west, east = map(_longitude, rows["longitude"].agg(["min", "max"]).round(1))
        ranges.append(
            f"The {rows['count'].sum():,} fish of {heading(name)} were caught from {south} to "
            f"{north} and from {west} to {east}."
        )
    return FigureExhibit(figure, " ".join(ranges), stacked(recorded), drawn=stacked(samples))


def _unbroken(longitude: pd.Series) -> pd.Series:
    """Longitudes in whichever convention keeps the positions together."""
    return min((longitude + 180) % 360 - 180, longitude % 360, key=lambda e: round(np.ptp(e), 6))


def _draw_coast(axes: Axes, rows: pd.DataFrame) -> None:
    extent = max(np.ptp(rows["longitude"]), np.ptp(rows["latitude"]))
    margin = max(0.12 * extent, _LEAST_MARGIN_DEGREES)
    west, east = rows["longitude"].min() - margin, rows["longitude"].max() + margin
    south, north = (
        max(rows["latitude"].min() - margin, -90),
        min(rows["latitude"].max() + margin, 90),
    )
    if (coast := shores(west, east, south, north)) is None:
        axes.set_xlabel('No coastline: install the extra "shark_calc[maps]".')
    else:
        colours = [RULE if shore.is_land else "white" for shore in coast]
        land = PolyCollection([shore.outline for shore in coast], rasterized=True, zorder=0)
        land.set(facecolor=colours, edgecolor=GREY, linewidth=0.4)
        axes.add_collection(land)
    axes.set(xlim=(west, east), ylim=(south, north))
    # A degree of longitude shrinks with the cosine of latitude.
    axes.set_aspect(1 / np.cos(np.radians((south + north) / 2)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: _longitude(value)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _latitude(value)))
    axes.locator_params(nbins=4)
    axes.spines[:].set_visible(True)
    axes.grid(False)


def _latitude(degrees: float) -> str:
    return f"{abs(degrees):g}°{'S' if degrees < 0 else 'N'}"


def _longitude(degrees: float) -> str:
    east = (degrees + 180) % 360 - 180
    return f"{abs(east):g}°{'W' if east < 0 else 'E'}"
