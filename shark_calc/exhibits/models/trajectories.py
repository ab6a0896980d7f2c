"""A stock's estimated history, from any model's `status` and `trajectory` frames."""

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits, stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import Runs, axis_label, biomass_scale, find_runs, plain_label
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def trajectory_figure(
    report: Report,
    runs: Runs = (BASE,),
    quantities: tuple[str, ...] = ("stock_ratio", "f_ratio"),
    level: float = 0.8,
    *,
    measure: str = "B",
) -> FigureExhibit:
    """Medians and central intervals by year: a panel for each quantity, a line for each run.

    `measure` is what the model's ratios compare: "B", or "SSB" for spawning biomass.
    """
    found = find_runs(report, runs)
    figure, panels = theme.new_figure(len(quantities), 3, row_height=2.8)
    data, sentences = [], []
    for axes, quantity in zip(panels, quantities, strict=True):
        bands = [run.intervals(quantity, level) for run in found]
        words = plain_label(quantity, measure)
        per, title = 1.0, axis_label(quantity, measure)
        if quantity == "biomass":
            per, unit = biomass_scale(bands[0]["median"].max(), report.stock.unit)
            title = f"Biomass ({theme.plain_text(unit)})"
        for position, (run, band) in enumerate(zip(found, bands, strict=True)):
            colour, style = theme.COLOURS[position % 8], theme.LINE_STYLES[position % 4]
            year = band["year"]
            median, low, high = (band[name] / per for name in ("median", "lower", "upper"))
            axes.fill_between(year, low, high, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)
            axes.plot(year, median, style, color=colour, label=theme.plain_text(run.label))
            data.append(band.assign(run=run.label, quantity=words))
            first, last = (format_number(band["median"].iloc[i], "2s") for i in (0, -1))
            sentences.append(
                f"{run.label}: median {words} goes from {first} in {run.first_year} "
                f"to {last} in {run.last_year}."
            )
        if quantity.endswith("_ratio"):
            theme.reference_line(axes, 1)
        axes.set(title=title, ylim=(0, None))
        theme.year_axis(axes)
    if len(found) > 1:
        theme.legend_below(figure, panels)
    drawn = name_limits(stack(data), level)
    return FigureExhibit(
        figure, " ".join(sentences), pd.concat(data, ignore_index=True), drawn=drawn
    )
