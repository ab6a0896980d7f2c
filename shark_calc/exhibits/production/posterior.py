"""The joint posterior of K and r."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import biomass_scale
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import unavailable_figure
from shark_calc.inputs.settings import BASE

_SHARES = (0.95, 0.8, 0.5)


def joint_posterior_figure(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> FigureExhibit:
    """The smallest regions of K and r that hold 50%, 80% and 95% of the posterior."""
    parameters = report.fit(f"{analysis}/{scenario}").parameters
    if parameters is None or not {"K", "r"} <= {*parameters}:
        return unavailable_figure("This model has no draws of K and r.")
    draws = parameters[["K", "r"]]
    low, high = draws.quantile(0.001), draws.quantile(0.99)
    margin = 0.15 * (high - low) + 1e-3 * high
    limits = np.transpose([(low - margin).clip(lower=0), high + margin])
    counts, *edges = np.histogram2d(draws["K"], draws["r"], 40, limits)
    k, r = ((edge[1:] + edge[:-1]) / 2 for edge in edges)
    share = gaussian_filter(counts / len(draws), 1.0)
    ranked = np.sort(share, axis=None)[::-1]
    heights = np.interp(_SHARES, ranked.cumsum(), ranked)
    per, unit = biomass_scale(k.max(), report.stock.unit)
    figure, (axes,) = theme.new_figure(row_height=2.8)
    for height, held, alpha in zip(heights, _SHARES, (0.2, 0.4, 0.9), strict=True):
        axes.contourf(k / per, r, share.T, [height, 1], colors=[theme.BLUE], alpha=alpha)
        axes.fill([], [], color=theme.BLUE, alpha=alpha, label=f"{held:.0%} of the posterior")
    axes.set(xlabel=f"$K$ ({theme.plain_text(unit)})", ylabel="$r$ (per year)")
    theme.legend_below(figure, [axes])
    top_k, top_r = np.unravel_index(share.argmax(), share.shape)
    alt = f"The joint density peaks near K = {k[top_k] / per:.3g} {unit} and r = {r[top_r]:.2g}."
    grid = {"K": np.repeat(k, len(r)), "r": np.tile(r, len(k)), "probability": share.ravel()}
    parts = {
        "cell": pd.DataFrame(grid).query("probability > 1e-5"),
        "edge of a region": pd.DataFrame({"probability": heights, "share_inside": _SHARES}),
    }
    return FigureExhibit(figure, alt, stack_parts(parts))
