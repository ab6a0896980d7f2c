"""Residuals of the two parts, and the lengths of the fish caught."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.standardization.surveys import marked, survey_frame

_FRAMES = ("residuals_by_year", "residuals_by_fit", "quantiles")
_COLUMNS = {
    "low": "lower_90",
    "q1": "lower_50",
    "q3": "upper_50",
    "high": "upper_90",
    "expected": "normal_quantile",
}


def diagnostics_figure(
    report: Report, survey: str | None = None, *, positive: bool
) -> FigureExhibit:
    """A row for each series: of its `positive` part, or else of its binomial one."""
    return draw_residuals(lambda name: survey_frame(report, name, survey), positive)


def draw_residuals(frame_named: Callable[[str], pd.DataFrame], positive: bool) -> FigureExhibit:
    frames = {name: frame_named(name) for name in _FRAMES}
    frames = {name: f[(f["part"] != "binomial") == positive] for name, f in frames.items()}
    data = pd.concat(frames, names=["panel"]).reset_index("panel").drop(columns="analysis")
    frames["residuals_by_fit"] = _with_limits(frames["residuals_by_fit"])
    groups = [frame.groupby(["series", "part"], sort=False) for frame in frames.values()]
    if not len(groups[0]):
        return _no_residuals(frame_named("yearly"))
    height = 1.9 if len(groups[0]) == 1 else 1.25
    figure, panels = theme.new_figure(3 * len(groups[0]), 3, row_height=height)
    alt = []
    for row, ((series, part), years) in enumerate(groups[0]):
        bins, quantiles = (group.get_group((series, part)) for group in groups[1:])
        by_year, by_fit, normal = panels[3 * row : 3 * row + 3]
        _draw_years(by_year, years)
        margin = bins["upper_2se"] - bins["residual"]
        by_fit.errorbar(bins["predictor"], bins["residual"], margin, fmt="o", lw=1)
        theme.reference_line(by_fit, 0)
        normal.axline((0, 0), slope=1, color=theme.GREY, linestyle="--", linewidth=0.9)
        normal.plot(quantiles["expected"], quantiles["residual"], ".", markersize=3)
        name = marked(series, years)
        by_year.set_title(theme.plain_text(name))
        gap = (quantiles["residual"] - quantiles["expected"]).abs().max()
        alt.append(
            f"{name}: yearly median residuals lie between {years['median'].min():.2f} and "
            f"{years['median'].max():.2f}, and the quantiles are within {gap:.2f} of normal ones."
        )
    labels = ("Year", "Fitted log rate" if positive else "Fitted logit", "Normal quantile")
    for axes, label in zip(panels[-3:], labels, strict=True):
        axes.set_xlabel(label)
    drawn = stack_parts(frames, "panel").drop(columns="analysis").rename(columns=_COLUMNS)
    return FigureExhibit(figure, " ".join(alt), data, drawn=drawn)


def _with_limits(bins: pd.DataFrame) -> pd.DataFrame:
    """Two standard errors either side of a mean of standard normal residuals."""
    margin = 2 / np.sqrt(bins["sets"])
    return bins.assign(lower_2se=bins["residual"] - margin, upper_2se=bins["residual"] + margin)


def _no_residuals(yearly: pd.DataFrame) -> FigureExhibit:
    text = "Presence is predicted perfectly in every set, so it has no residuals."
    figure, (axes,) = theme.new_figure(row_height=0.5)
    axes.text(0.5, 0.5, text, ha="center")
    axes.set_axis_off()
    return FigureExhibit(figure, text, yearly[["series", "year", "n", "n_positive"]])


def _draw_years(axes: Axes, years: pd.DataFrame) -> None:
    axes.vlines(years["year"], years["low"], years["high"], theme.BLUE, linewidth=0.8)
    axes.vlines(
        years["year"], years["q1"], years["q3"], theme.SKY, linewidth=min(5, 60 / len(years))
    )
    axes.plot(years["year"], years["median"], "o", color=theme.INK, markersize=2.5)
    theme.reference_line(axes, 0)
    axes.set_ylabel("Residual")
    theme.year_axis(axes)


def length_figure(report: Report, survey: str | None = None) -> FigureExhibit:
    """Length frequencies by year, with the groups stacked."""
    lengths = survey_frame(report, "lengths", survey)
    several = lengths["survey"].nunique() > 1
    lengths["group"] = lengths["survey"] + ": " + lengths["group"] if several else lengths["group"]
    years, groups = lengths.groupby("year"), lengths["group"].unique()
    columns = 3 if len(years) <= 15 else 5
    figure, panels = theme.new_figure(len(years), columns, row_height=1.4, sharex=True, sharey=True)
    for axes, (year, rows) in zip(panels, years, strict=True):
        below = pd.Series(0, rows["length"].unique())
        for number, group in enumerate(groups):
            bars = rows[rows["group"] == group].set_index("length")
            colour = theme.COLOURS[number % len(theme.COLOURS)]
            label = theme.plain_text(marked(group, lengths)) if len(bars) else None
            bottom = below[bars.index]
            axes.bar(
                bars.index,
                bars["fish"],
                bars["width"],
                bottom,
                align="edge",
                color=colour,
                label=label,
            )
            below[bars.index] += bars["fish"]
        axes.set_title(f"{year} (n = {rows['fish'].sum():,})")
    figure.supylabel("Fish")
    for axes in panels[-columns:]:
        axes.set_xlabel("Length (cm)")
    theme.legend_below(figure, panels)
    modes = lengths.groupby(["group", "length"], sort=False)["fish"].sum().groupby("group").idxmax()
    alt = " ".join(
        f"{marked(group, lengths)}: the commonest length class starts at {length:.0f} cm."
        for group, length in modes
    )
    return FigureExhibit(figure, alt, lengths.drop(columns="analysis"))
