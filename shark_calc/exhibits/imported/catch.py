"""The catch that a run removed, and the data that it was fitted to."""

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.imported.panels import detail, lacking
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table
from shark_calc.exhibits.words import listed, span

_FLEETS_IN_A_TABLE = 12


def _by_fleet(catch: pd.DataFrame, column: str, most: int) -> pd.DataFrame:
    """By year. Fleets keep their order, and the smallest are added up if there are too many."""
    weights = catch.groupby("fleet", sort=False)["catch"].sum()
    weights = weights[weights > 0] if weights.any() else weights
    wide = catch.pivot(index="year", columns="fleet", values=column)[weights.index].fillna(0)
    if len(weights) <= most:
        return wide
    others = weights.index.difference(weights.nlargest(most - 1).index)
    return wide.drop(columns=others).assign(**{f"{len(others)} others": wide[others].sum(axis=1)})


def catch_figure(report: Report, run: str) -> FigureExhibit:
    if (catch := detail(report, run, "catch")).empty:
        return lacking("catch")
    unit = report.fit(run).measures.catch_unit
    titles = {"catch": f"Weight ({unit})", "numbers": "Thousands of animals"}
    titles = {name: title for name, title in titles.items() if name in catch}
    if len(titles) == 1:
        titles["catch"] = f"Catch ({unit})"
    figure, panels = theme.new_figure(len(titles), row_height=2.6, sharex=True)
    parts = []
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        wide = _by_fleet(catch, column, len(theme.COLOURS))
        below = wide.cumsum(axis=1) - wide
        for colour, fleet in zip(theme.COLOURS, wide, strict=False):
            name = theme.plain_text(fleet)
            axes.bar(wide.index, wide[fleet], 0.85, below[fleet], color=colour, label=name)
        axes.set_title(theme.plain_text(title))
        theme.year_axis(axes)
        theme.thousands_axis(axes)
        parts.append(wide.rename_axis(columns="fleet").stack().rename(column))
    if catch["fleet"].nunique() > 1:
        theme.legend_below(figure, panels)
    total = catch.groupby("year")["catch"].sum()
    peak, last = (format_number(x) for x in (total.max(), total.iloc[-1]))
    alt = f"The catch peaks at {peak} {unit} in {total.idxmax()}, and ends at {last} {unit}."
    return FigureExhibit(figure, alt, pd.concat(parts, axis=1).reset_index())


def catch_table(report: Report, run: str) -> TableExhibit:
    if (catch := detail(report, run, "catch")).empty:
        return unavailable_table("The run's files give no catch.")
    wide = _by_fleet(catch, "catch", _FLEETS_IN_A_TABLE)
    if len(wide.columns) > 1:
        wide = wide.assign(**{"All fleets": wide.sum(axis=1)})
    largest = wide.max(axis=None)
    spec = ",.0f" if largest >= 10_000 else ",.1f" if largest >= 10 else ".3f"
    rows = [{"Year": str(year), **row} for year, row in wide.iterrows()]
    note = f"Dead catch in {report.fit(run).measures.catch_unit}, as the model removed it."
    return build_table(rows, formats=dict.fromkeys(wide, spec), notes=[note])


def data_figure(report: Report, run: str) -> FigureExhibit:
    """A row for each fleet's data of each kind."""
    if (data := detail(report, run, "data")).empty:
        return lacking("account of its data")
    kinds = list(data.groupby("kind", sort=False))
    fleets = [[*rows["fleet"].unique()] for _, rows in kinds]
    heights = [len(names) + 0.6 for names in fleets]
    height = 1 + 0.17 * sum(heights) + 0.3 * len(kinds)
    figure, panels = theme.new_figure(len(kinds), row_height=height / len(kinds), sharex=True)
    panels[0].get_gridspec().set_height_ratios(heights)  # type: ignore[union-attr]
    for axes, (kind, rows), names in zip(panels, kinds, fleets, strict=True):
        for is_fitted, points in rows.groupby("fitted"):
            label, face = ("Fitted", theme.BLUE) if is_fitted else ("Not fitted", "white")
            places = points["fleet"].map(names.index)
            axes.plot(points["year"], places, "o", color=theme.BLUE, mfc=face, mew=0.6, label=label)
        size = 8 if sum(heights) < 45 else 6
        axes.set_yticks(range(len(names)), map(theme.plain_text, names), fontsize=size)
        axes.set(title=kind, ylim=(len(names) - 0.4, -0.6))
        theme.year_axis(axes)
    if not data["fitted"].all():
        theme.legend_below(figure, panels)
    alt = listed(f"{str(kind).lower()} in {span(rows['year'])}" for kind, rows in kinds)
    return FigureExhibit(figure, f"The run has {alt}.", data)
