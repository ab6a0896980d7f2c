"""How a model follows the indices, from its `fit` frame."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_NORMAL_95 = 1.96


def fit_figure(report: Report, analysis: str = "production", scenario: str = BASE) -> FigureExhibit:
    """Observed and predicted values of each index, on a log scale since errors are lognormal."""
    fit = report.output(analysis, scenario).frames["fit"]
    groups = list(fit.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), _columns(len(groups)), sharex=True)
    errors = {}
    for axes, (name, rows) in zip(panels, groups, strict=True):
        axes.plot(rows["year"], rows["observed"], "o", color=theme.INK, label="Observed")
        marker = "s" if len(rows) == 1 else ""  # One point makes no line.
        axes.plot(
            rows["year"], rows["predicted"], color=theme.BLUE, marker=marker, label="Predicted"
        )
        axes.set_title(theme.plain_text(str(name)))
        log_axis(axes, rows[["observed", "predicted"]].dropna())
        theme.year_axis(axes)
        errors[name] = np.sqrt((np.log(rows["observed"] / rows["predicted"]) ** 2).mean())
    figure.supylabel("Index (log scale)")
    theme.legend_below(figure, panels)
    scatter = ", ".join(f"{error:.2f} for {name}" for name, error in errors.items())
    return FigureExhibit(figure, f"The root mean square log residual is {scatter}.", fit)


def _columns(panels: int) -> int:
    return 2 if panels == 4 else 3  # Three columns would leave the fourth panel alone in a row.


def log_axis(axes: Axes, values: pd.DataFrame) -> None:
    decades = np.ptp(np.log10(values.to_numpy(float)))
    if decades < 0.3:  # Too narrow a range to hold round multiples of a power of ten.
        axes.set_ylim(values.min(axis=None) / 1.4, values.max(axis=None) * 1.4)
    steps = (1,) if decades > 2 else (1, 2, 5) if decades > 0.7 else (1, 1.5, 2, 3, 4, 5, 6, 8)
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.minorticks_off()
    theme.thousands_axis(axes)


def residual_figure(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> FigureExhibit:
    """Each index's log residuals over their SD, with the band that should hold 95% of them."""
    fit = report.output(analysis, scenario).frames["fit"].dropna(subset="observed")
    data = fit[["year", "series"]].assign(
        residual=np.log(fit["observed"] / fit["predicted"]) / fit["log_sd"]
    )
    groups = list(data.groupby("series", sort=False))
    figure, panels = theme.new_figure(len(groups), _columns(len(groups)), sharex=True, sharey=True)
    for axes, (name, rows) in zip(panels, groups, strict=True):
        band = axes.axhspan(-_NORMAL_95, _NORMAL_95, color=theme.SKY, alpha=theme.BAND_ALPHA, lw=0)
        band.set_label("Expected range of 95% of residuals")
        axes.axhline(0, color=theme.GREY, linewidth=0.8)
        axes.vlines(rows["year"], 0, rows["residual"], color=theme.INK, linewidth=0.7)
        axes.plot(rows["year"], rows["residual"], "o", color=theme.INK)
        axes.set_title(theme.plain_text(str(name)))
        theme.year_axis(axes)
    figure.supylabel("Standardized log residual")
    theme.legend_below(figure, panels)
    size = data["residual"].abs()
    worst = data.iloc[size.argmax()]
    alt = (
        f"{(size > _NORMAL_95).sum()} of {len(data)} residuals lie outside the band. The largest, "
        f"{worst['residual']:.1f}, is for {worst['series']} in {worst['year']}."
    )
    return FigureExhibit(figure, alt, data)
