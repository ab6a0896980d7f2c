"""What the data add to the priors, in any model."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_densities, stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import Runs, biomass_scale, find_runs
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import unavailable_figure
from shark_calc.inputs.settings import BASE

_TITLES = {"K": "$K$", "r": "$r$", "C0": "$C_0$", "initial_depletion": "Initial $B/K$"}


def prior_posterior_figure(report: Report, runs: Runs = (BASE,)) -> FigureExhibit:
    """A panel for each parameter; with several runs, a column for each."""
    return draw_densities([run.fit for run in find_runs(report, runs)])


def draw_densities(found: Sequence[ModelFit]) -> FigureExhibit:
    frames = [fit.densities.assign(run=fit.label) for fit in found if fit.densities is not None]
    if not frames:
        return unavailable_figure("There are no densities of this model's priors and posteriors.")
    data = pd.concat(frames, ignore_index=True)
    # Shares of each bin are a density on either scale, linear or logarithmic.
    for kind in ("prior", "posterior"):
        data[f"{kind}_share_in_bin"] = data[kind] * (data["upper"] - data["lower"])
    names = list(data["parameter"].unique())
    if len(found) > 1:
        names = [name for name in names if not name.endswith("_variance")]
    columns = len(found) if len(found) > 1 else 2 if len(names) == 4 else 3
    figure, panels = theme.new_figure(len(names) * len(found), columns, row_height=1.5)
    overlaps: dict[str, float] = {}
    pairs = ((name, run) for name in names for run in found)
    for axes, (name, run) in zip(panels, pairs, strict=True):
        bins = data[(data["parameter"] == name) & (data["run"] == run.label)]
        if bins.empty:
            axes.set_visible(False)
            continue
        per, title = 1.0, _TITLES.get(name, name.replace("_", " ").replace("/", ", ").capitalize())
        words = title.replace("$", "").replace("_", "")
        if (unit := run.priors["unit"].get(name)) and unit != "per year":
            per, unit = biomass_scale(bins["upper"].max(), unit)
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
