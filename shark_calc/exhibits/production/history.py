"""The stock's estimated history, and the fit to the indices."""

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.production.runs import (
    AXIS_LABELS,
    Runs,
    biomass_scale,
    find_run,
    find_runs,
)
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_WORDS = {"biomass": "biomass", "stock_ratio": "B/Bmsy", "f_ratio": "F/Fmsy", "depletion": "B/K"}


def trajectory_figure(
    report: Report,
    runs: Runs = (BASE,),
    quantities: tuple[str, ...] = ("stock_ratio", "f_ratio"),
    level: float = 0.8,
) -> FigureExhibit:
    """Medians and central intervals by year: a panel for each quantity, a line for each run."""
    found = find_runs(report, runs)
    figure, panels = theme.new_figure(len(quantities), 3, row_height=2.8)
    data, sentences = [], []
    for axes, quantity in zip(panels, quantities, strict=True):
        bands = [run.intervals(quantity, level) for run in found]
        per, title = 1.0, AXIS_LABELS.get(quantity, "")
        if quantity == "biomass":
            per, unit = biomass_scale(bands[0]["median"].max(), report.stock.unit)
            title = f"Biomass ({theme.plain_text(unit)})"
        for position, (run, band) in enumerate(zip(found, bands, strict=True)):
            colour, style = theme.COLOURS[position % 8], theme.LINE_STYLES[position % 4]
            year, median, low, high = band["year"], *(band.iloc[:, 1:].to_numpy().T / per)
            axes.fill_between(year, low, high, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)
            axes.plot(year, median, style, color=colour, label=theme.plain_text(run.label))
            data.append(band.assign(run=run.label, quantity=_WORDS[quantity]))
            first, last = (format_number(band["median"].iloc[i], "2s") for i in (0, -1))
            sentences.append(
                f"{run.label}: median {_WORDS[quantity]} goes from {first} in {run.first_year} "
                f"to {last} in {run.last_year}."
            )
        if quantity.endswith("_ratio"):
            theme.reference_line(axes, 1)
        axes.set(title=title, ylim=(0, None))
        theme.year_axis(axes)
    if len(found) > 1:
        theme.legend_below(figure, panels)
    return FigureExhibit(figure, " ".join(sentences), pd.concat(data, ignore_index=True))


def fit_figure(report: Report, analysis: str = "production", scenario: str = BASE) -> FigureExhibit:
    """Observed and predicted values of each index, on a log scale since errors are lognormal."""
    fit = report.output(analysis, scenario).frames["fit"]
    groups = list(fit.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), 3, sharex=True)
    errors = {}
    for axes, (name, rows) in zip(panels, groups, strict=True):
        axes.plot(rows["year"], rows["observed"], "o", color=theme.INK, label="Observed")
        axes.plot(rows["year"], rows["predicted"], color=theme.BLUE, label="Predicted")
        axes.set(title=theme.plain_text(str(name)), yscale="log")
        decades = np.ptp(np.log10(rows[["observed", "predicted"]].to_numpy()))
        steps = (1,) if decades > 2 else (1, 2, 5) if decades > 0.7 else (1, 1.5, 2, 3, 4, 5, 6, 8)
        axes.yaxis.set_major_locator(LogLocator(subs=steps))
        axes.minorticks_off()
        theme.thousands_axis(axes)
        theme.year_axis(axes)
        errors[name] = np.sqrt((np.log(rows["observed"] / rows["predicted"]) ** 2).mean())
    figure.supylabel("Index (log scale)")
    theme.legend_below(figure, panels)
    scatter = ", ".join(f"{error:.2f} for {name}" for name, error in errors.items())
    return FigureExhibit(figure, f"The root mean square log residual is {scatter}.", fit)


def biomass_and_indices_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """Biomass at the posterior mode, with each index scaled to it over the years that all share."""
    run = find_run(report, "production", scenario)
    biomass = run.output.frames["mode"].set_index("year")["biomass"]
    observed = run.output.frames["fit"].pivot(index="year", columns="series", values="observed")
    shared = observed.dropna() if len(observed.dropna()) else observed
    scaled = observed * (shared.notna().mul(biomass, axis=0).sum() / shared.sum())
    per, unit = biomass_scale(biomass.max(), report.stock.unit)
    figure, (axes,) = theme.new_figure()
    axes.plot(biomass / per, color=theme.INK, linewidth=2, label="Biomass")
    for position, name in enumerate(run.output.frames["fit"]["series"].unique()):
        style = {"color": theme.COLOURS[position % 6], "marker": theme.MARKERS[position % 8]}
        axes.plot(scaled[name] / per, linestyle="", label=theme.plain_text(name), **style)
    axes.set(ylabel=f"Biomass ({theme.plain_text(unit)})", ylim=(0, None))
    theme.year_axis(axes)
    theme.legend_below(figure, [axes], 6)
    first, last = (format_number(biomass.iloc[i] / per, "2s") for i in (0, -1))
    alt = f"Biomass goes from {first} {unit} in {run.first_year} to {last} in {run.last_year}."
    return FigureExhibit(figure, alt, pd.concat([biomass, scaled], axis=1).reset_index())
