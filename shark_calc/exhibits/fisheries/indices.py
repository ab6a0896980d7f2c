"""Tables and figures of the abundance indices, each under the name that its table gives it."""

from typing import Any

import pandas as pd

from shark_calc.exhibits.figure_data import name_limits
from shark_calc.exhibits.fisheries.folding import folded_table
from shark_calc.exhibits.fisheries.styles import marked_style, with_gaps
from shark_calc.exhibits.fisheries.trends import (
    SIGNIFICANCE,
    STARS_NOTE,
    trend_cells,
    whole_series,
)
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.models.fits import log_axis, own_years
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import GREY, legend_below, new_figure, plain_text, year_axis
from shark_calc.exhibits.words import listed, span
from shark_calc.inputs.sections.indices import Settings

_MOST_SERIES_ACROSS = 6


def trending(report: Report, sign: int) -> list[str]:
    """The series that rise (1) or fall (-1) significantly over their whole length."""
    whole = whole_series(report.output("index_trends").frames["trends"])
    return list(whole.index[(whole["p_value"] < SIGNIFICANCE) & (sign * whole["slope"] > 0)])


def trend_sentence(report: Report) -> str:
    whole = whole_series(report.output("index_trends").frames["trends"])
    if whole.empty:
        return "No series has enough values for a trend."
    kinds = {
        "a significant fall": trending(report, -1),
        "a significant rise": trending(report, 1),
        "no clear trend": list(whole.index[whole["p_value"] >= SIGNIFICANCE]),
    }
    found = "; ".join(f"{kind} in {listed(names)}" for kind, names in kinds.items() if names)
    return f"A straight line through each whole series shows {found}."


def index_table(report: Report) -> TableExhibit:
    """Series side by side; one after another where there are too many for a page."""
    rows = report.output("indices").frames["indices"]
    notes = []
    if default := (report.project.find(Settings) or Settings()).default_cv:
        notes.append(f"A value that came without a CV has the stated default, {default:g}.")
    spec = ",.3f" if rows["index"].between(0.01, 1e4).all() else "4s"
    if rows["series"].nunique() > _MOST_SERIES_ACROSS:
        long = rows[["series", "year", "index", "cv"]].astype({"year": str})
        return folded_table(
            long.set_axis(["Series", "Year", "Index", "CV"], axis=1).to_dict("records"),
            most_columns=12,
            formats={"Index": spec, "CV": ".3f"},
            notes=notes,
        )
    columns: dict[Any, pd.Series] = {}
    formats = {}
    for name, series in rows.set_index("year").groupby("series", sort=False):
        for title, column, form in (("Index", "index", spec), ("CV", "cv", ".3f")):
            columns[name, title] = series[column]
            formats[name, title] = form
    records = [
        {"Year": str(year)} | {title: cells.get(year) for title, cells in columns.items()}
        for year in sorted(set(rows["year"]))
    ]
    return folded_table(records, formats=formats, notes=notes)


def trend_table(report: Report) -> TableExhibit:
    rows = []
    for trend in report.output("index_trends").frames["trends"].to_dict("records"):
        cells = trend_cells(report, "index_trends/base", trend)
        address = f"index_trends/base/decline/{trend['series']} {trend['period']}/value"
        change = report.value(address, "+,.0%", per=-1)
        rows.append({"Series": trend["series"], **cells, "Change, first to last": change})
    if not rows:
        return build_table([{"Series": "All", "Trend": "too few values"}])
    return build_table(rows, notes=[STARS_NOTE])


def index_figure(report: Report) -> FigureExhibit:
    """Each series with its lognormal 95% limits, on a logarithmic axis."""
    rows = report.output("index_trends").frames["indices"]
    groups = rows.groupby("series", sort=False)
    figure, panels = new_figure(len(groups), 2 if len(groups) <= 6 else 3)
    for position, (axes, (name, series)) in enumerate(zip(panels, groups, strict=True)):
        axes.vlines(series["year"], series["lower"], series["upper"], GREY, linewidth=0.8)
        axes.plot(with_gaps(series.set_index("year")["index"]), **marked_style(position))
        axes.set(title=plain_text(str(name)))
        log_axis(axes, series[["lower", "upper"]])
        own_years(axes, series["year"])
    figure.supylabel("Index (logarithmic scale)")
    cv = groups["cv"].median()
    alt = (
        f"{trend_sentence(report)} The limits are widest for {cv.idxmax()}, whose median CV is "
        f"{cv.max():.2f}."
    )
    data = rows.drop(columns=["scaled", "overlap"])
    return FigureExhibit(figure, alt, data, drawn=name_limits(data, 0.95))


def scaled_index_figure(report: Report) -> FigureExhibit:
    """All series, each divided by its mean over the years that they share, if there are any."""
    rows = report.output("index_trends").frames["indices"]
    figure, (axes,) = new_figure()
    for position, (name, series) in enumerate(rows.groupby("series", sort=False)):
        scaled = with_gaps(series.set_index("year")["scaled"])
        axes.plot(scaled, label=plain_text(str(name)), **marked_style(position))
    shared = rows.loc[rows["overlap"], "year"]
    basis = f"mean\nin shared years, {span(shared)}" if len(shared) else "own mean"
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
