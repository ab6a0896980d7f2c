"""The Kobe plot of any model: its path through stock size and fishing mortality."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.labels import as_math, with_fault_mark

_RATIOS = ["stock_ratio", "f_ratio"]
_DRAWS_SHOWN = 300
_LINEAR_UP_TO = 8
_ENDS: dict[str, Any] = {"color": theme.INK, "clip_on": False, "zorder": 4}


@dataclass(frozen=True)
class KobePanel:
    """`draws` are of the last year, and `minimum` is the minimum stock size."""

    title: str
    fit: ModelFit
    draws: pd.DataFrame | None
    minimum: float | None = None

    @classmethod
    def of(cls, fit: ModelFit) -> Self:
        draws = None if fit.draws is None else fit.draws[fit.draws["year"] == fit.last_year]
        return cls(with_fault_mark(fit.label, fit), fit, draws)


def draw_kobe(panels: Sequence[KobePanel]) -> FigureExhibit:
    columns, height = (3, 2.1) if len(panels) > 4 else (2, 2.7 if len(panels) > 1 else 3.8)
    figure, all_axes = theme.new_figure(len(panels), columns, row_height=height)
    drawn = []
    for panel, axes in zip(panels, all_axes, strict=True):
        title = textwrap.fill(panel.title, 72 // min(columns, len(panels)), break_on_hyphens=False)
        axes.set_title(theme.plain_text(title))
        drawn.append(_draw_panel(axes, panel).assign(model=panel.title))
    theme.legend_below(figure, all_axes, 3)
    paths = stack(p.fit.trajectory[["year", *_RATIOS]].assign(model=p.title) for p in panels)
    return FigureExhibit(figure, " ".join(map(_words, panels)), paths, drawn=stack(drawn))


def _draw_panel(axes: Axes, panel: KobePanel) -> pd.DataFrame:
    """Returns all that it drew."""
    path, draws = panel.fit.trajectory[["year", *_RATIOS]], panel.draws
    parts, extent = {"path of the estimate": path}, path
    if draws is not None:
        shown = draws[_RATIOS].iloc[:: max(len(draws) // _DRAWS_SHOWN, 1)]
        axes.plot(*_xy(shown), ".", color=theme.BLUE, alpha=0.35, mew=0, label="Last year's draws")
        parts["draw"] = shown.assign(year=panel.fit.last_year)
        extent = pd.concat([path, draws[_RATIOS].quantile([0.98])])
    axes.plot(*_xy(path), "-", color=theme.INK, linewidth=0.9, label="Path of the estimate")
    axes.plot(*_xy(path[:1]), "s", **_ENDS, mfc="white", ms=6, label="First year")
    axes.plot(*_xy(path[-1:]), "o", **_ENDS, mec="white", ms=7, label="Last year")
    stock, fishing = (as_math(panel.fit.measures.symbol(ratio)) for ratio in _RATIOS)
    axes.set(xlabel=stock, ylabel=fishing)
    _quadrants(axes, extent)
    if panel.minimum is not None:
        axes.axvline(panel.minimum, color=theme.INK, ls=":", lw=0.9, label="Minimum stock size")
        parts["minimum stock size"] = pd.DataFrame({"stock_ratio": [panel.minimum]})
    if draws is not None:
        parts["quadrant"] = _quadrant_shares(axes, draws, panel.fit.measures.level.lower())
    return stack_parts(parts)


def _words(panel: KobePanel) -> str:
    at = panel.fit.measures.level.lower()
    if panel.draws is None:
        stock, fishing = panel.fit.trajectory[_RATIOS].iloc[-1]
        lacking = "uncertainty" if panel.fit.standard_errors is None else "joint uncertainty"
        return (
            f"{panel.title}: the last year is at {stock:.2f} B{at} and {fishing:.2f} F{at}, and "
            f"the run gives no {lacking}."
        )
    shares = _shares(panel.draws)
    red, green = shares[False, True], shares[True, False]
    return (
        f"{panel.title}: {red:.0%} of the last year's draws are below B{at} and above F{at}, and "
        f"{green:.0%} are neither."
    )


def _shares(draws: pd.DataFrame) -> dict[tuple[bool, bool], float]:
    """Of the draws in each quadrant, by whether it is on the right and at the top."""
    is_large, is_overfishing = draws["stock_ratio"] >= 1, draws["f_ratio"] > 1
    return {
        (right, top): ((is_large == right) & (is_overfishing == top)).mean()
        for right, top in product((False, True), repeat=2)
    }


def _xy(frame: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    return frame["stock_ratio"], frame["f_ratio"]


def _quadrants(axes: Axes, points: pd.DataFrame) -> None:
    # The margin leaves room for the quadrants' shares.
    right, top = 1.2 * np.maximum(points[_RATIOS].max().to_numpy(), 1.4)
    top *= 1.3 if top > _LINEAR_UP_TO else 1
    for x, y, colour in (
        ((1, right), (0, 1), theme.GREEN),
        ((0, 1), (0, 1), theme.YELLOW),
        ((1, right), (1, top), theme.ORANGE),
        ((0, 1), (1, top), theme.VERMILION),
    ):
        axes.fill_between(x, *y, color=colour, alpha=0.22, linewidth=0, zorder=0)
    compress_if_large(axes, top)
    axes.set(xlim=(0, right), ylim=(0, top))
    axes.grid(False)


def _quadrant_shares(axes: Axes, draws: pd.DataFrame, at: str) -> pd.DataFrame:
    """Write the share of all the draws in each quadrant's corner, and return the shares."""
    shares = {}
    for (right, top), share in _shares(draws).items():
        name = f"{'above' if right else 'below'} B{at} and {'above' if top else 'below'} F{at}"
        shares[name] = share
        if share >= 0.005:
            axes.annotate(
                f"{share:.0%}",
                (right, top),
                (-2 if right else 2, -2 if top else 2),
                xycoords="axes fraction",
                textcoords="offset points",
                ha="right" if right else "left",
                va="top" if top else "bottom",
                fontsize="small",
                bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
            )
    return pd.DataFrame(shares.items(), columns=["quadrant", "share_of_all_draws"])


def compress_if_large(axes: Axes, largest: float) -> None:
    """Linear up to Fmsy and logarithmic above it, so that the line at 1 stays in view."""
    if largest > _LINEAR_UP_TO:
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        ticks = LogLocator(subs=(1, 3)).tick_values(1, largest)
        axes.set_yticks([0, *(tick for tick in ticks if 1 <= tick <= largest * 1.3)])
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_ylim(bottom=0)
        axes.set_ylabel(f"{axes.get_ylabel()} (log above 1)")
