"""How any model follows the indices."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import unavailable_figure
from shark_calc.inputs.settings import BASE

_NORMAL_95 = 1.96
_BAR_REACH = 3  # times beyond the points; a longer bar runs off, or it would flatten the fit
_FEWEST_TICKS, _MOST_DECADES = 3, 8
_TICK_STEPS = ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 5, 7))


def fit_figure(report: Report, analysis: str = "production", scenario: str = BASE) -> FigureExhibit:
    """Observed and predicted values of each index, on a log scale since errors are lognormal."""
    return draw_index_fits(report.fit(f"{analysis}/{scenario}"))


def draw_index_fits(model: ModelFit) -> FigureExhibit:
    if (fit := model.index_fits).empty:
        return _without_indices(model)
    spread = np.exp(_NORMAL_95 * fit["log_sd"])
    fit = fit.assign(lower_95=fit["observed"] / spread, upper_95=fit["observed"] * spread)
    groups = list(fit.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), _columns(len(groups)))
    errors = {}
    for axes, (name, rows) in zip(panels, groups, strict=True):
        low, high = rows["lower_95"], rows["upper_95"]
        axes.plot(rows["year"], rows["observed"], "o", color=theme.INK, label="Observed", ms=2.5)
        bars = axes.vlines(rows["year"], low, high, theme.GREY, linewidth=0.6, zorder=1)
        bars.set_label("95% limits, from the model's index variance")
        marker = "s" if len(rows) == 1 else ""  # One point makes no line.
        axes.plot(
            rows["year"], rows["predicted"], color=theme.BLUE, marker=marker, label="Predicted"
        )
        axes.set_title(_title(name, rows))
        points = rows[["observed", "predicted"]]
        reach = points.min(axis=None) / _BAR_REACH, points.max(axis=None) * _BAR_REACH
        log_axis(axes, points.assign(low=low, high=high).clip(*reach))
        own_years(axes, rows["year"])
        errors[name] = np.sqrt((np.log(rows["observed"] / rows["predicted"]) ** 2).mean())
    figure.supylabel("Index (log scale)")
    theme.legend_below(figure, panels)
    scatter = ", ".join(f"{error:.2f} for {name}" for name, error in errors.items())
    return FigureExhibit(figure, f"The root mean square log residual is {scatter}.", fit)


def _title(series: object, rows: pd.DataFrame) -> str:
    return theme.plain_text(f"{series}" if rows["fitted"].any() else f"{series}\n(not fitted)")


def _without_indices(model: ModelFit) -> FigureExhibit:
    return unavailable_figure(f"“{model.label}” gives no fit to an index.")


def _columns(panels: int) -> int:
    return 2 if panels == 4 else 3  # Three columns would leave the fourth panel alone in a row.


def own_years(axes: Axes, years: pd.Series) -> None:
    """Only the years of one series, so that a short one fills its panel."""
    margin = max(1, 0.08 * (years.max() - years.min()))
    axes.set_xlim(years.min() - margin, years.max() + margin)
    theme.year_axis(axes)
    axes.locator_params(axis="x", nbins=4)


def log_axis(axes: Axes, values: pd.DataFrame) -> None:
    """A log scale that holds these values, with the roundest ticks that give it at least three."""
    least, most = np.nanmin(values.to_numpy(float)), np.nanmax(values.to_numpy(float))
    margin = max((most / least) ** 0.05, 1.05)
    low, high = least / margin, most * margin
    axes.set_yscale("log")
    axes.set_ylim(low, high)
    powers = np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)))
    decades = 10.0 ** powers[:: len(powers) // _MOST_DECADES + 1]
    choices = [np.outer(decades, steps).ravel() for steps in _TICK_STEPS]
    even = MaxNLocator(4, min_n_ticks=_FEWEST_TICKS, steps=[1, 2, 5, 10]).tick_values(low, high)
    for choice in (*choices, even):
        ticks = [tick for tick in choice if low <= tick <= high]
        if len(ticks) >= _FEWEST_TICKS:
            break
    axes.set_yticks(ticks)
    axes.minorticks_off()
    theme.thousands_axis(axes)


def residual_figure(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> FigureExhibit:
    """Each index's log residuals over their SD, with the band that should hold 95% of them."""
    return draw_residuals(report.fit(f"{analysis}/{scenario}"))


def draw_residuals(model: ModelFit) -> FigureExhibit:
    if (fit := model.index_fits).empty:
        return _without_indices(model)
    data = fit[["year", "series"]].assign(
        residual=np.log(fit["observed"] / fit["predicted"]) / fit["log_sd"]
    )
    groups = list(data.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), _columns(len(groups)), sharey=True)
    for axes, (name, rows) in zip(panels, groups, strict=True):
        band = axes.axhspan(-_NORMAL_95, _NORMAL_95, color=theme.SKY, alpha=theme.BAND_ALPHA, lw=0)
        band.set_label("Expected range of 95% of residuals")
        axes.axhline(0, color=theme.GREY, linewidth=0.8)
        axes.vlines(rows["year"], 0, rows["residual"], color=theme.INK, linewidth=0.7)
        axes.plot(rows["year"], rows["residual"], "o", color=theme.INK)
        axes.set_title(_title(name, fit[fit["series"] == name]))
        own_years(axes, rows["year"])
    figure.supylabel("Standardized log residual")
    theme.legend_below(figure, panels)
    size = data["residual"].abs()
    worst = data.iloc[size.argmax()]
    alt = (
        f"{(size > _NORMAL_95).sum()} of {len(data)} residuals lie outside the band. The largest, "
        f"{worst['residual']:.1f}, is for {worst['series']} in {worst['year']}."
    )
    drawn = data.rename(columns={"residual": "standardized_residual"})
    return FigureExhibit(figure, alt, data, drawn=drawn)
