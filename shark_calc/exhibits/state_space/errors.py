"""The changes in biomass that catch and production leave unexplained."""

from typing import Any

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def process_error_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """Each year's median process error, with its 95% interval."""
    errors = report.output("state_space", scenario).frames["process_errors"]
    year, median = errors["year"], errors["median"]
    figure, (axes,) = theme.new_figure(row_height=2.3)
    band: dict[str, Any] = {"color": theme.BLUE, "alpha": theme.BAND_ALPHA, "linewidth": 0}
    axes.fill_between(year, errors["lower"], errors["upper"], **band)
    axes.plot(year, median, "o-", color=theme.BLUE)
    axes.set_ylabel("Error in log biomass")
    theme.reference_line(axes, 0)
    theme.year_axis(axes)
    largest = median.abs().idxmax()
    alt = (
        f"The median error is below zero in {(median < 0).sum()} of {len(errors)} years. "
        f"The largest, {format_number(median[largest], '.2f')}, is in {year[largest]}."
    )
    return FigureExhibit(figure, alt, errors, drawn=name_limits(errors, 0.95))
