"""What the data add to the priors."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_densities, stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import Runs, biomass_scale, find_runs
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_TITLES = {"K": "$K$", "r": "$r$", "C0": "$C_0$", "initial_depletion": "Initial $B/K$"}
_SHARES = (0.95, 0.8, 0.5)


def prior_posterior_figure(report: Report, runs: Runs = (BASE,)) -> FigureExhibit:
    """A panel for each parameter; with several runs, a column for each."""
    found = find_runs(report, runs)
    frames = [run.output.frames["densities"].assign(run=run.label) for run in found]
    data = pd.concat(frames, ignore_index=True)
    # Shares of each bin are a density on either scale, linear or logarithmic.
    for kind in ("prior", "posterior"):
        data[f"{kind}_share_in_bin"] = data[kind] * (data["upper"] - data["lower"])
    names = list(data["parameter"].unique())
    if len(found) > 1:
        names = [name for name in names if name in _TITLES]
    columns = len(found) if len(found) > 1 else 2 if len(names) == 4 else 3
    figure, panels = theme.new_figure(len(names) * len(found), columns, row_height=1.5)
    overlaps: dict[str, float] = {}
    pairs = ((name, run) for name in names for run in found)
    for axes, (name, run) in zip(panels, pairs, strict=True):
        bins = data[(data["parameter"] == name) & (data["run"] == run.label)]
        if bins.empty:
            axes.set_visible(False)
            continue
        per, title = 1.0, _TITLES.get(name, name.replace("_", " ").capitalize())
        words = title.replace("$", "").replace("_", "")
        if name in ("K", "C0"):
            per, unit = biomass_scale(bins["upper"].max(), report.stock.unit)
            title += f" ({theme.plain_text(unit)})"
        edges = np.append(bins["lower"], bins["upper"].iloc[-1]) / per
        widths = np.diff(edges)
        axes.stairs(
            bins["posterior_share_in_bin"], edges, fill=True, color=theme.SKY, label="Posterior"
        )
        middles = (edges[1:] + edges[:-1]) / 2
        axes.plot(middles, bins["prior_share_in_bin"], color=theme.INK, label="Prior")
        axes.set(xlabel=title, yticks=[], ylim=(0, None))
        if widths[-1] > 2 * widths[0]:
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:,.10g}")
            axes.xaxis.set_minor_formatter("")
        else:
            axes.locator_params(axis="x", nbins=4)
        if len(found) > 1 and name == names[0]:
            axes.set_title(theme.plain_text(run.label))
        shared = bins[["prior", "posterior"]].min(axis=1) @ (bins["upper"] - bins["lower"])
        overlaps[f"{words} ({run.label})"] = shared
    figure.supylabel("Probability density")
    theme.legend_below(figure, panels)
    least, most = (pick(overlaps, key=overlaps.__getitem__) for pick in (min, max))
    alt = (
        f"Prior and posterior overlap least for {least}, by {overlaps[least]:.0%}, "
        f"and most for {most}, by {overlaps[most]:.0%}."
    )
    return FigureExhibit(figure, alt, data, drawn=stack([name_densities(data)]))


def joint_posterior_figure(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> FigureExhibit:
    """The smallest regions of K and r that hold 50%, 80% and 95% of the posterior."""
    draws = report.output(analysis, scenario).frames["parameters"][["K", "r"]]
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
