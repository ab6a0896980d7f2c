"""The catch-free model's stock through time, its fit to the indices and its projections."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.catch_free.runs import Scenarios, find, line_style
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.fits import log_axis
from shark_calc.exhibits.models.runs import ModelRun
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_NORMAL_80 = 1.2816
_LEVELS_AT_MSY = {"depletion": "SSBmsy", "F": "Fmsy"}
_SERIES = {
    "depletion": ("Spawning stock", theme.BLUE, "-"),
    "relative_biomass": ("Total biomass", theme.GREEN, "-."),
    "F": ("Fishing mortality", theme.VERMILION, "-"),
}


def history_figure(report: Report, scenarios: Scenarios = (BASE,)) -> FigureExhibit:
    """A row for each run: its depletion and its apical F, with their MSY levels."""
    runs = find(report, scenarios)
    figure, panels = theme.new_figure(2 * len(runs), 2, sharex=True)
    data, sentences = [], []
    for run, stock, fishing in zip(runs, panels[::2], panels[1::2], strict=True):
        history = run.output.frames["history"].reset_index(drop=True)
        history = _with_limits(history.assign(run=run.label))
        levels = {q: run.output.number(name, "mode") for q, name in _LEVELS_AT_MSY.items()}
        for quantity, rows in history.groupby("quantity", sort=False):
            _draw(fishing if quantity == "F" else stock, str(quantity), rows)
        name = f"{theme.plain_text(run.label)}: " if len(runs) > 1 else ""
        for axes, title, level in (
            (stock, "Share of unfished", levels["depletion"]),
            (fishing, "Apical F, per year", levels["F"]),
        ):
            theme.reference_line(axes, level, "Level at MSY")
            axes.set(title=name + title, ylim=(0, None))
            theme.year_axis(axes)
        data.append(history.assign(level_at_msy=history["quantity"].map(levels)))
        sentences.append(_ending(run))
    theme.legend_below(figure, panels)
    alt = " ".join(sentences)
    return FigureExhibit(figure, alt, pd.concat(data, ignore_index=True), drawn=stack(data))


def _with_limits(history: pd.DataFrame) -> pd.DataFrame:
    """The lognormal interval with each value's CV, which stays above zero."""
    rows = history[history["quantity"] != "relative_biomass"]
    spread = np.exp(_NORMAL_80 * np.sqrt(np.log1p((rows["se"] / rows["value"]) ** 2)))
    low, high = rows["value"] / spread, rows["value"] * spread
    high = high.where(rows["quantity"] == "F", high.clip(upper=1))
    return history.assign(lower_80=low, upper_80=high)


def _draw(axes: Axes, quantity: str, rows: pd.DataFrame) -> None:
    label, colour, style = _SERIES[quantity]
    axes.plot(rows["year"], rows["value"], style, color=colour, label=label)
    if quantity != "relative_biomass":
        low, high = rows["lower_80"], rows["upper_80"]
        axes.fill_between(rows["year"], low, high, color=colour, alpha=theme.BAND_ALPHA, lw=0)


def _ending(run: ModelRun) -> str:
    end = run.fit.trajectory.iloc[-1]
    return (
        f"{run.label}: by {run.last_year} the spawning stock is {end['depletion']:.0%} of "
        f"unfished, and F is {end['f_ratio']:.3g} times Fmsy."
    )


def fits_figure(report: Report, scenarios: Scenarios) -> FigureExhibit:
    """Several runs' predictions of each index, over the observations."""
    runs = find(report, scenarios)
    data = pd.concat([run.fit.index_fits.assign(run=run.label) for run in runs])
    groups = list(data.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), 3)
    for axes, (name, rows) in zip(panels, groups, strict=True):
        seen = rows.drop_duplicates("year")
        axes.plot(seen["year"], seen["observed"], "o", color=theme.INK, label="Observed")
        for position, run in enumerate(runs):
            own = rows[rows["run"] == run.label]
            axes.plot(own["year"], own["predicted"], linewidth=1, **line_style(position, run))
        axes.set_title(theme.plain_text(str(name)))
        log_axis(axes, rows[["observed", "predicted"]])
        theme.year_axis(axes)
        axes.locator_params("x", nbins=4)
    figure.supylabel("Index (log scale)")
    theme.legend_below(figure, panels, 5)
    squares = np.log(data["observed"] / data["predicted"]) ** 2
    scatter = np.sqrt(squares.groupby(data["run"]).mean())
    alt = (
        f"The root mean square log residual runs from {scatter.min():.2f} in {scatter.idxmin()} "
        f"to {scatter.max():.2f} in {scatter.idxmax()}."
    )
    return FigureExhibit(figure, alt, data[["run", "series", "year", "observed", "predicted"]])


def projection_figure(report: Report, scenarios: Scenarios = (BASE,)) -> FigureExhibit:
    """Each run's mode carried forward without fishing."""
    titles = {
        "relative_biomass": "Total biomass",
        "depletion": "Spawning stock",
        "relative_numbers": "Numbers",
    }
    runs = find(report, scenarios)
    figure, panels = theme.new_figure(3, 3, row_height=3, sharey=True)
    for axes, (quantity, title) in zip(panels, titles.items(), strict=True):
        for position, run in enumerate(runs):
            future = run.output.frames["projection"]
            axes.plot(future["year"], future[quantity], **line_style(position, run))
        axes.set_title(title)
        theme.year_axis(axes)
    panels[0].set(ylabel="Share of unfished", ylim=(0, None))
    if len(runs) > 1:
        theme.legend_below(figure, panels, 8)
    data = pd.concat([run.output.frames["projection"].assign(run=run.label) for run in runs])
    end = data.groupby("run").last()
    alt = (
        f"By {end['year'].max()} the spawning stock is at most {end['depletion'].max():.0%} of "
        f"unfished. It reaches its MSY level in {(end['stock_ratio'] >= 1).sum()} of "
        f"{len(end)} run(s)."
    )
    return FigureExhibit(figure, alt, data, drawn=stack([data]))
