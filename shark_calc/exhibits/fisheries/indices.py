"""Tables and figures of the abundance indices."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from shark_calc.exhibits.fisheries.styles import marked_style, with_gaps
from shark_calc.exhibits.fisheries.trends import (
    SIGNIFICANCE,
    STARS_NOTE,
    trend_cells,
    whole_series,
)
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import GREY, legend_below, new_figure, year_axis
from shark_calc.exhibits.words import heading, label, listed, span
from shark_calc.inputs.sections.indices import Settings

_MOST_SERIES_ACROSS = 6


def trending(report: Report, sign: int) -> list[str]:
    """The series that rise (1) or fall (-1) significantly over their whole length."""
    whole = whole_series(report.output("index_trends").frames["trends"])
    return list(whole.index[(whole["p_value"] < SIGNIFICANCE) & (sign * whole["slope"] > 0)])


def trend_sentence(report: Report) -> str:
    clauses = [
        f"a significant {noun} in {listed(map(heading, names))}"
        for noun, sign in (("fall", -1), ("rise", 1))
        if (names := trending(report, sign))
    ]
    found = ", and ".join(clauses) or "no significant trend in any series"
    return f"A straight line through each whole series shows {found}."


def index_table(report: Report) -> TableExhibit:
    """Series side by side; one below another where there are too many for a page."""
    rows = report.output("indices").frames["indices"]
    notes = []
    if default := (report.project.find(Settings) or Settings()).default_cv:
        notes.append(f"A value that came without a CV has the stated default, {default:g}.")
    spec = ",.3f" if rows["index"].between(0.01, 1e4).all() else "4s"
    if rows["series"].nunique() > _MOST_SERIES_ACROSS:
        long = rows.assign(year=rows["year"].astype(str), series=rows["series"].map(heading))
        long = long.set_axis(["Year", "Series", "Index", "CV"], axis=1)
        return build_table(long, group="Series", formats={"Index": spec, "CV": ".3f"}, notes=notes)
    columns: dict[Any, pd.Series] = {}
    formats = {}
    for name, series in rows.set_index("year").groupby("series", sort=False):
        for title, column, form in (("Index", "index", spec), ("CV", "cv", ".3f")):
            columns[heading(name), title] = series[column]
            formats[heading(name), title] = form
    records = [
        {"Year": str(year)} | {title: cells.get(year) for title, cells in columns.items()}
        for year in sorted(set(rows["year"]))
    ]
    return build_table(records, formats=formats, notes=notes, wide=False)


def trend_table(report: Report) -> TableExhibit:
    rows = []
    for trend in report.output("index_trends").frames["trends"].to_dict("records"):
        cells = trend_cells(report, "index_trends/base", trend)
        address = f"index_trends/base/decline/{trend['series']} {trend['period']}/value"
        change = report.value(address, "+,.0%", per=-1)
        rows.append({"Series": heading(trend["series"]), **cells, "Change, first to last": change})
    if not rows:
        return build_table([{"Series": "All", "Trend": "too few values"}])
    return build_table(rows, notes=[STARS_NOTE])


def index_figure(report: Report) -> FigureExhibit:
    """Each series with its lognormal 95% limits, on a logarithmic axis."""
    rows = report.output("index_trends").frames["indices"]
    groups = rows.groupby("series", sort=False)
    figure, panels = new_figure(len(groups), 2 if len(groups) <= 8 else 3)
    for position, (axes, (name, series)) in enumerate(zip(panels, groups, strict=True)):
        axes.vlines(series["year"], series["lower"], series["upper"], GREY, linewidth=0.8)
        axes.plot(with_gaps(series.set_index("year")["index"]), **marked_style(position))
        axes.set(title=label(name), xlim=(series["year"].min() - 1, series["year"].max() + 1))
        _log_axis(axes)
        year_axis(axes)
        axes.locator_params(axis="x", nbins=5)
    figure.supylabel("Index (logarithmic scale)")
    cv = groups["cv"].median()
    alt = (
        f"{trend_sentence(report)} The limits are widest for {cv.idxmax()}, whose median CV is "
        f"{cv.max():.2f}."
    )
    return FigureExhibit(figure, alt, rows.drop(columns=["scaled", "overlap"]))


def scaled_index_figure(report: Report) -> FigureExhibit:
    """All series, each divided by its mean over the years that they share, if there are any."""
    rows = report.output("index_trends").frames["indices"]
    figure, (axes,) = new_figure()
    for position, (name, series) in enumerate(rows.groupby("series", sort=False)):
        scaled = with_gaps(series.set_index("year")["scaled"])
        axes.plot(scaled, label=label(name), **marked_style(position))
    shared = rows.loc[rows["overlap"], "year"]
    basis = f"mean in shared years, {span(shared)}" if len(shared) else "own mean"
    axes.set_ylabel(f"Index over its {basis}")
    axes.set_ylim(bottom=0)
    year_axis(axes)
    legend_below(figure, [axes], 5)
    top, last = rows.iloc[rows["scaled"].argmax()], rows[rows["year"] == rows["year"].max()]
    alt = (
        f"The highest scaled value is {top['scaled']:.1f}, for {top['series']} in {top['year']}. "
        f"In {last['year'].max()} the series average {last['scaled'].mean():.1f}."
    )
    return FigureExhibit(figure, alt, rows[["year", "series", "scaled"]])


def _log_axis(axes: Axes) -> None:
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 200 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, ",.6g")))
    axes.yaxis.set_minor_formatter(NullFormatter())
