"""Posteriors, histories, yield curves and projections."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.age_structured.runs import find, unit_of
from shark_calc.exhibits.figure_data import name_densities, name_limits, stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import biomass_scale, intervals, present
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_INTERVAL = 0.8


def parameter_figure(report: Report, runs: Sequence[str] = (BASE,)) -> FigureExhibit:
    """Prior and posterior densities: a panel for each run and estimated parameter."""
    pairs = [
        (run, str(name), bins)
        for run in find(report, runs)
        for name, bins in present(run.fit.densities).groupby("parameter", sort=False)
    ]
    figure, panels = theme.new_figure(len(pairs), 2, row_height=1.9)
    sentences = []
    for axes, (run, name, bins) in zip(panels, pairs, strict=True):
        words, per, unit = name.replace("_", " ").replace("/", ", ").capitalize(), 1.0, ""
        if name != "pup_survival":
            per, unit = biomass_scale(bins["upper"].max(), unit_of(run))
        edges = np.append(bins["lower"], bins["upper"].iloc[-1]) / per
        middles = (edges[1:] + edges[:-1]) / 2
        axes.stairs(bins["posterior"], edges, fill=True, color=theme.SKY, label="Posterior")
        axes.plot(middles, bins["prior"], color=theme.INK, label="Prior")
        axes.set(
            xlabel=theme.plain_text(words + (unit and f" ({unit})")), yticks=[], ylim=(0, None)
        )
        if len(runs) > 1:
            axes.set_title(theme.plain_text(run.label))
        peak = format_number(middles[bins["posterior"].argmax()], "2s")
        sentences.append(f"{run.label}: {words.lower()} peaks near {peak} {unit}".strip() + ".")
    figure.supylabel("Probability density")
    theme.legend_below(figure, panels)
    data = pd.concat([bins.assign(run=run.label) for run, _, bins in pairs], ignore_index=True)
    return FigureExhibit(figure, " ".join(sentences), data, drawn=stack([name_densities(data)]))


def history_figure(report: Report, runs: Sequence[str] = (BASE,)) -> FigureExhibit:
    """Relative biomass and the exploitation rate by year, with central intervals."""
    figure, panels = theme.new_figure(2, 2)
    titles = {"depletion": "$B/B_0$", "exploitation": "Exploitation rate (per year)"}
    data, sentences = [], []
    for place, run in enumerate(find(report, runs)):
        bands = {quantity: intervals(run.fit, quantity, _INTERVAL) for quantity in titles}
        colour, style = theme.COLOURS[place % 8], theme.LINE_STYLES[place % 4]
        for axes, (quantity, band) in zip(panels, bands.items(), strict=True):
            edges = band["year"], band["lower"], band["upper"]
            axes.fill_between(*edges, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)
            label = theme.plain_text(run.label)
            axes.plot(band["year"], band["median"], style, color=colour, label=label)
            data.append(band.assign(run=run.label, quantity=quantity))
        peak = bands["exploitation"].loc[bands["exploitation"]["median"].idxmax()]
        sentences.append(
            f"{run.label}: biomass ends at {bands['depletion']['median'].iloc[-1]:.0%} of virgin, "
            f"and exploitation peaks at {peak['median']:.2g} in {peak['year']:.0f}."
        )
    for axes, title in zip(panels, titles.values(), strict=True):
        axes.set(title=title, ylim=(0, None))
        theme.year_axis(axes)
    if len(runs) > 1:
        theme.legend_below(figure, panels)
    drawn = name_limits(stack(data), _INTERVAL)
    return FigureExhibit(
        figure, " ".join(sentences), pd.concat(data, ignore_index=True), drawn=drawn
    )


def yield_figure(report: Report, runs: Sequence[str] = (BASE,)) -> FigureExhibit:
    """Equilibrium catch against stock size at the mode, with its peak and any stated rate."""
    found = find(report, runs)
    figure, panels = theme.new_figure(len(found), 3, row_height=2.6)
    data, drawn, sentences = [], [], []
    for axes, run in zip(panels, found, strict=True):
        curve, number = run.output.frames["yield"], run.output.number
        axes.plot(curve["depletion"], curve["catch"], color=theme.BLUE, label="Equilibrium")
        size, most = number("depletion_at_msy", "mode"), number("MSY", "mode")
        axes.plot(size, most, "o", color=theme.INK, markersize=5, label="Maximum")
        points = {"maximum": [size, most]}
        if run.has("yield_at_stated_rate//mode"):
            point = [number(f"{name}_at_stated_rate", "mode") for name in ("depletion", "yield")]
            points["at the stated rate"] = point
            label = "At the stated rate"
            axes.plot(*point, "D", label=label, color=theme.VERMILION, ms=7, fillstyle="none")
        axes.set(xlabel="$B/B_0$", xlim=(0, 1), ylim=(0, None))
        theme.thousands_axis(axes)
        if len(found) > 1:
            axes.set_title(theme.plain_text(run.label))
        parts = {k: pd.DataFrame([xy], columns=["depletion", "catch"]) for k, xy in points.items()}
        data.append(curve.assign(run=run.label))
        drawn.append(stack_parts({"equilibrium": curve} | parts).assign(run=run.label))
        sentences.append(
            f"{run.label}: catch peaks at {format_number(most)} {unit_of(run)} a year, with the "
            f"stock at {size:.0%} of virgin."
        )
    figure.supylabel(theme.plain_text(f"Catch ({unit_of(found[0])} a year)"))
    theme.legend_below(figure, panels)
    alt = " ".join(sentences)
    return FigureExhibit(figure, alt, pd.concat(data, ignore_index=True), drawn=stack(drawn))


def projection_figure(report: Report, runs: Sequence[str] = (BASE,)) -> FigureExhibit:
    """Relative size at the mode, through the past and then without fishing."""
    found = find(report, runs)
    figure, panels = theme.new_figure(len(found), 2, row_height=2.6, sharey=True)
    measures = {"biomass": "Biomass", "numbers": "All fish", "mature": "Mature fish"}
    data, sentences = [], []
    for axes, run in zip(panels, found, strict=True):
        path = run.output.frames["projection"]
        for (measure, label), style in zip(measures.items(), theme.LINE_STYLES, strict=False):
            axes.plot(path["year"], path[measure], style, label=label)
        closed = run.last_year + 1, path["year"].max()
        axes.axvspan(*closed, color=theme.RULE, alpha=0.5, linewidth=0, label="No fishing")
        axes.set_ylim(0, 1.05 * path[list(measures)].max(axis=None))
        theme.year_axis(axes)
        if len(found) > 1:
            axes.set_title(theme.plain_text(run.label))
        biomass = path.set_index("year")["biomass"]
        data.append(path.assign(run=run.label, no_fishing=path["year"] > run.last_year))
        sentences.append(
            f"{run.label}: biomass goes from {biomass[run.last_year]:.0%} of virgin in "
            f"{run.last_year} to {biomass.iloc[-1]:.0%} in {closed[1]}."
        )
    figure.supylabel("Share of virgin size")
    theme.legend_below(figure, panels)
    alt = " ".join(sentences)
    return FigureExhibit(figure, alt, pd.concat(data, ignore_index=True), drawn=stack(data))
