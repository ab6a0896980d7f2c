"""A stock's estimated history, in any model."""

from collections.abc import Sequence

import pandas as pd

from shark_calc.assessment.measures import RATIOS
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits, stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.labels import as_math, as_text, estimate_word, symbol
from shark_calc.exhibits.models.runs import Runs, biomass_scale, find_runs, intervals
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import say_in_panel, unavailable_figure
from shark_calc.headings import heading
from shark_calc.inputs.settings import BASE

_LONGEST_TICK = 1e7
_STATUS = ("stock_ratio", "f_ratio")


def trajectory_figure(
    report: Report,
    runs: Runs = (BASE,),
    quantities: tuple[str, ...] = _STATUS,
    level: float = 0.8,
    *,
    measure: str | None = None,
) -> FigureExhibit:
    """Estimates and central intervals by year: a panel for each quantity, a line for each run.

    `measure` replaces the models' own symbol for stock size, such as "B" or "SSB".
    """
    fits = [run.fit for run in find_runs(report, runs)]
    return draw_trajectories(fits, quantities, level, measure)


def draw_trajectories(
    fits: Sequence[ModelFit],
    quantities: Sequence[str] = _STATUS,
    level: float = 0.8,
    measure: str | None = None,
    bands: int | None = None,
) -> FigureExhibit:
    """Only the first `bands` runs get a band, if that is given."""
    columns = 2 if len(quantities) == 4 else 3
    figure, panels = theme.new_figure(len(quantities), columns, row_height=2.8)
    data, sentences = [], []
    for axes, quantity in zip(panels, quantities, strict=True):
        shown = [(n, fit) for n, fit in enumerate(fits) if quantity in fit.trajectory]
        if lacking := [f"“{fit.label}”" for fit in fits if quantity not in fit.trajectory]:
            sentences.append(f"There is no {quantity} in {', '.join(lacking)}.")
        if not shown:
            say_in_panel(axes, sentences[-1], 25)
            continue
        name = symbol((fit for _, fit in shown), quantity, measure)
        per, title = 1.0, as_math(name) if quantity in RATIOS else heading(quantity)
        if quantity in ("biomass", "spawners"):
            per, title = _scale(quantity, [fit for _, fit in shown])
        for position, fit in shown:
            band = intervals(fit, quantity, level)
            if bands is not None and position >= bands:
                band[["lower", "upper"]] = float("nan")
            colour = theme.COLOURS[position % 8]
            style = theme.LINE_STYLES[(position + position // 8) % 4]
            year = band["year"]
            median, low, high = (band[column] / per for column in ("median", "lower", "upper"))
            axes.fill_between(year, low, high, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)
            axes.plot(year, median, style, color=colour, label=theme.plain_text(fit.label))
            data.append(band.assign(run=fit.label, quantity=as_text(name)))
            start, end = (format_number(band["median"].iloc[i], "2s") for i in (0, -1))
            sentences.append(
                f"{fit.label}: {estimate_word([fit])} {as_text(name)} goes from {start} in "
                f"{fit.first_year} to {end} in {fit.last_year}."
            )
        if quantity == "spawners" and axes.get_ylim()[1] < _LONGEST_TICK:
            theme.thousands_axis(axes)
        if quantity.endswith("_ratio"):
            theme.reference_line(axes, 1)
        axes.set(title=title, ylim=(0, None))
        theme.year_axis(axes)
    if not data:
        return unavailable_figure(" ".join(sentences))
    if len(fits) > 1:
        theme.legend_below(figure, panels)
    drawn = name_limits(stack(data), level)
    if estimate_word(fits) != "median":
        drawn = drawn.rename(columns={"median": "estimate"})
    return FigureExhibit(
        figure, " ".join(sentences), pd.concat(data, ignore_index=True), drawn=drawn
    )


def unit_of(fit: ModelFit, quantity: str) -> str:
    """Where a run has spawners, their unit is that of its stock size, and biomass has another."""
    is_other = quantity == "biomass" and "spawners" in fit.trajectory
    return fit.measures.catch_unit if is_other else fit.measures.stock_unit


def _scale(quantity: str, fits: Sequence[ModelFit]) -> tuple[float, str]:
    """A divisor, and the panel's title."""
    if len(units := {unit_of(fit, quantity) for fit in fits}) > 1:
        raise SharkCalcError(
            f"These runs give {quantity} in {' and '.join(sorted(units))}, which cannot share an "
            "axis. Draw them apart, or compare their ratios."
        )
    first, unit = fits[0], units.pop()
    if quantity == "spawners":  # Its unit may hold a multiple already.
        name = " ".join(first.measures.stock_size.split()[:2]).rstrip(",").capitalize()
        return 1.0, theme.plain_text(f"{name} ({unit})")
    per, unit = biomass_scale(first.trajectory[quantity].max(), unit)
    return per, f"Biomass ({theme.plain_text(unit)})"
