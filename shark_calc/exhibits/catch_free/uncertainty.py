"""Profiles and MCMC posteriors of the catch-free model."""

from itertools import count

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shark_calc.exhibits import theme
from shark_calc.exhibits.catch_free.runs import Scenarios, find, line_style, modern_year
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import ModelRun
from shark_calc.exhibits.report import Report

_BINS = 30
_NEGLIGIBLE_RISE = 5.0


def _panels(run: ModelRun) -> tuple[Figure, dict[str, Axes]]:
    titles = {
        "initial_depletion": f"Biomass in {modern_year(run)} / unfished",
        "final_depletion": f"Biomass in {run.last_year} / unfished",
        "final_f": f"Apical F in {run.last_year}",
        "Fmsy": r"$\mathbf{F_{MSY}}$",
        "pup_survival": "Pup survival",
    }
    figure, panels = theme.new_figure(len(titles), 3, sharey=True)
    for axes, title in zip(panels, titles.values(), strict=True):
        axes.set(title=title, ylim=(0, 1.08))
        axes.locator_params("x", nbins=4)
    return figure, dict(zip(titles, panels, strict=True))


def profile_figure(report: Report) -> FigureExhibit:
    """The highest posterior density at each value of five quantities: one curve for each mode."""
    runs = find(report, report.scenarios("catch_free_profile"))
    figure, panels = _panels(runs[0])
    data, sentences, positions = [], [], count()
    for run in runs:
        points = report.output("catch_free_profile", run.address.partition("/")[2]).frames["points"]
        points = points[points["rise"] < _NEGLIGIBLE_RISE]
        points = points.assign(height=np.exp(-points["rise"]), run=run.label)
        fleets = run.output.frames["modes"].set_index("rank")["fleet"]
        for rank, curves in points.groupby("mode"):
            position = next(positions)
            label = theme.plain_text(f"{run.label}, mode {rank} ({fleets[rank]})")
            marker = theme.MARKERS[position % len(theme.MARKERS)]
            style = line_style(position, run)
            style.update(label=label, marker=marker)
            for quantity, curve in curves.sort_values("value").groupby("quantity"):
                peak = [curve["height"].argmax()]
                panels[quantity].plot(curve["value"], curve["height"], markevery=peak, **style)
        final = points[points["quantity"] == "final_depletion"]
        peaks = final.loc[final.groupby("mode")["height"].idxmax(), "value"]
        where = " and ".join(f"{value:.2f}" for value in peaks)
        sentences.append(f"{run.label}: the last year's biomass peaks at {where} of unfished.")
        data.append(points.drop(columns="rise"))
    figure.supylabel("Density relative to the best mode")
    theme.legend_below(figure, list(panels.values()))
    drawn = stack(data).rename(columns={"height": "relative_density"})
    return FigureExhibit(
        figure, " ".join(sentences), pd.concat(data, ignore_index=True), drawn=drawn
    )


def posterior_figure(report: Report, scenarios: Scenarios) -> FigureExhibit:
    """Histograms of the MCMC draws of five quantities."""
    runs = find(report, scenarios)
    figure, panels = _panels(runs[0])
    data = []
    for quantity, axes in panels.items():
        draws = [run.output.frames["draws"][quantity] for run in runs]
        edges = np.histogram_bin_edges([], _BINS, tuple(pd.concat(draws).quantile([0, 0.995])))
        for position, (run, values) in enumerate(zip(runs, draws, strict=True)):
            counts = np.histogram(values, edges)[0]
            height, style = counts / max(counts.max(), 1), line_style(position, run)
            axes.stairs(height, edges, linewidth=1.2, **style)
            axes.stairs(height, edges, fill=True, color=style["color"], alpha=theme.BAND_ALPHA)
            bins = {"bin_from": edges[:-1], "bin_to": edges[1:], "draws": counts}
            bins["relative_density"] = height
            data.append(pd.DataFrame({"run": run.label, "quantity": quantity, **bins}))
    figure.supylabel("Density relative to its peak")
    theme.legend_below(figure, list(panels.values()))
    sentences = []
    for run in runs:
        low, high = run.output.frames["draws"]["final_depletion"].quantile([0.1, 0.9])
        sentences.append(
            f"{run.label}: 80% of draws put the last year's biomass between {low:.2f} and "
            f"{high:.2f} of unfished."
        )
    return FigureExhibit(figure, " ".join(sentences), stack(data))
