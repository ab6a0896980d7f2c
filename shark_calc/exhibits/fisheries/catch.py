"""Tables and figures of the catch."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits.fisheries.folding import folded_table
from shark_calc.exhibits.fisheries.styles import line_style, marked_style, stacked_bars, with_gaps
from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import (
    INK,
    legend_below,
    new_figure,
    plain_text,
    thousands_axis,
    year_axis,
)
from shark_calc.exhibits.words import heading, label, listed
from shark_calc.inputs.sections.catch import Settings
from shark_calc.inputs.settings import BASE

_MOST_SECTOR_COLUMNS = 11
# A program this small beside its sector's largest would lie on the axis, so it gets another panel.
_MINOR_SHARE = 0.02


def catch_years(report: Report) -> list[int]:
    return sorted(set(report.output("catch").frames["catch"]["year"]))


def catch_in(report: Report, year: int) -> InlineValue:
    return _cell(report, "total", year)


def shares_sentence(report: Report) -> str:
    """The main sectors' shares of the summed catch."""
    rows = report.output("catch_summary").frames["catch"]
    years = report.project.section(Settings).share_years
    taken = (rows[rows["year"].between(*years)] if years else rows).groupby("sector")["catch"].sum()
    if len(taken) < 2 or not taken.any():
        return ""
    shares = (taken / taken.sum()).nlargest(3)
    largest = (f"{heading(name)} ({share:.0%})" for name, share in shares.items())
    period = f"from {years[0]} to {years[1]}" if years else "of all years"
    return f"The largest shares of the catch {period} are those of {listed(largest)}."


def conversions_sentence(report: Report) -> str:
    factors = report.project.section(Settings).base.unit_factors
    each = [f"{factor:g} for “{unit}”" for unit, factor in factors.items()]
    sentence = f"Other units were converted to {report.stock.unit} by a factor of {listed(each)}."
    return sentence if factors else ""


def peak_year(report: Report, fleet: str | None = None) -> int:
    rows = report.output("catch").frames["catch"]
    return int(_total(rows if fleet is None else rows[rows["fleet"] == fleet]).idxmax())


def catch_table(report: Report) -> TableExhibit:
    """Catch by sector and in total; a cell is empty where nothing is on record."""
    rows = report.output("catch_summary").frames["catch"]
    parts = report.output("catch").frames["parts"].merge(rows[["year", "fleet", "sector"]])
    known = rows if report.project.section(Settings).base.from_effort else parts
    recorded = set(zip(known["year"], known["sector"], strict=True))
    sectors = list(rows["sector"].unique())
    shown = sectors if 1 < len(sectors) <= _MOST_SECTOR_COLUMNS else []
    table = []
    for year in sorted(set(rows["year"])):
        row: dict[Any, Any] = {"Year": str(year)}
        for sector in shown:
            blank = (year, sector) not in recorded
            row[heading(sector)] = "" if blank else _cell(report, f"sector_{sector}", year)
        table.append(
            {**row, "All fleets" if "Total" in row else "Total": _cell(report, "total", year)}
        )
    notes = [f"Unit: {report.stock.unit}."]
    if any("" in row.values() for row in table):
        notes.append("An empty cell has no record, and counts as zero.")
    if len(sectors) > _MOST_SECTOR_COLUMNS:
        notes.append(f'The {len(sectors)} fleets are too many to list; group them as "sectors".')
    return folded_table(table, notes=notes)


def reports_table(report: Report, fleets: Sequence[str], total: str) -> TableExhibit:
    """What each program reported for these fleets, and the catch of the sector `total`."""
    frames = report.output("catch").frames
    reports = frames["reports"][frames["reports"]["fleet"].isin(fleets)]
    derived = [fleet for fleet in fleets if fleet not in set(reports["fleet"])]
    counted = reports["number"].notna().any()
    unit = f"Weight ({report.stock.unit})"
    table = {
        year: {"Year": str(year)}
        for year in range(reports["year"].min(), reports["year"].max() + 1)
    }
    columns: dict[Any, dict[int, Any]] = {}
    for program, rows in reports.set_index("year").groupby("program", sort=False):
        if rows["number"].notna().any():
            columns[program, "Number"] = rows["number"].map("{:,.0f}".format).to_dict()
            columns[program, unit] = {y: _cell(report, f"program_{program}", y) for y in rows.index}
        else:
            columns[program] = (
                rows["catch"].map(lambda c: format_number(c, _spec(report))).to_dict()
            )
    for fleet in derived:
        columns[heading(fleet)] = {year: _cell(report, f"fleet_{fleet}", year) for year in table}
    if counted and len(fleets) == 1:
        years = reports.dropna(subset="number")["year"].unique()
        columns["Total", "Number"] = {y: _cell(report, f"number_{fleets[0]}", y) for y in years}
    last = ("Total", unit) if counted else "Total"
    columns[last] = {year: _cell(report, f"sector_{total}", year) for year in table}
    rows_out = [row | {h: c.get(y, "") for h, c in columns.items()} for y, row in table.items()]
    notes = [] if counted else [f"Unit: {report.stock.unit}."]
    if any("" in row.values() for row in rows_out):
        notes.append("An empty cell has no report.")
    return build_table(rows_out, notes=notes)


def catch_figure(report: Report, scenarios: Sequence[str] = ()) -> FigureExhibit:
    """The base catch by sector, with a line for the total of each other series named."""
    rows = report.output("catch_summary").frames["catch"]
    wide = rows.pivot_table("catch", "year", "sector", "sum", sort=False).sort_index()
    figure, (axes,) = new_figure()
    stacked_bars(axes, wide)
    total = wide.sum(axis=1)
    alt = (
        f"The catch peaks at {_amount(report, total.max())} in {total.idxmax()}, and is "
        f"{_amount(report, total.iloc[-1])} in {total.index[-1]}."
    )
    if wide.shape[1] > 1:
        alt += f" The largest part over all years is {heading(wide.sum().idxmax())}."
    others = [name for name in scenarios if name != BASE]
    for position, name in enumerate(others):
        title = report.project.section(Settings).runs[name].label
        other = _total(report.output("catch", name).frames["catch"])
        dashes = line_style(position)["linestyle"]
        axes.plot(other, label=plain_text(title), color=INK, linestyle=dashes)
        wide = wide.join(other.rename(f"total: {name}"), how="outer")
        alt += f" {title} peaks at {_amount(report, other.max())} in {other.idxmax()}."
    _finish(report, axes)
    if wide.shape[1] > 1:
        legend_below(figure, [axes], 3)
    return FigureExhibit(figure, alt, wide.reset_index())


def reports_figure(report: Report) -> FigureExhibit:
    """A panel for each sector, with a line for each program and each derived fleet."""
    frames = report.output("catch").frames
    parts, reports = frames["parts"], frames["reports"]
    derived = parts[~parts["fleet"].isin(reports["fleet"])]
    rows = pd.concat([reports, derived.assign(program=derived["fleet"])])
    rows = rows.merge(report.output("catch_summary").frames["catch"][["year", "fleet", "sector"]])
    peak = rows.groupby("program")["catch"].transform("max")
    minor = peak < _MINOR_SHARE * rows.groupby("sector")["catch"].transform("max")
    groups = rows.groupby(
        rows["sector"].mask(minor, rows["sector"] + ", minor sources"), sort=False
    )
    figure, panels = new_figure(len(groups), row_height=1.45, sharex=True)
    peaks = []
    for axes, (title, group) in zip(panels, groups, strict=True):
        for position, (program, lines) in enumerate(group.groupby("program", sort=False)):
            axes.plot(with_gaps(_total(lines)), label=label(program), **marked_style(position))
        axes.set_title(label(title))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        _finish(report, axes)
        top = group.iloc[group["catch"].argmax()]
        peaks.append(f"{_amount(report, top['catch'])} ({heading(top['program'])}, {top['year']})")
    alt = f"The largest reports in the panels, from top to bottom, are {listed(peaks)}."
    return FigureExhibit(figure, alt, rows[["year", "sector", "program", "catch"]])


def _total(rows: pd.DataFrame) -> pd.Series:
    return rows.groupby("year")["catch"].sum()


def _spec(report: Report) -> str:
    """Decimals enough to show the largest catch to four digits."""
    whole_digits = len(f"{report.number('catch_summary/base/total//maximum'):.0f}")
    return f",.{max(4 - whole_digits, 0)}f"


def _cell(report: Report, quantity: str, year: int) -> InlineValue:
    address = f"catch_summary/base/{quantity}/{year}/value"
    value = report.value(address, _spec(report))
    # A small catch must not read as none.
    return value if value.text.strip("0.") else report.value(address, "1s")


def _amount(report: Report, catch: float) -> str:
    return f"{format_number(catch)} {report.stock.unit}"


def _finish(report: Report, axes: Axes) -> None:
    axes.set_ylabel(plain_text(f"Catch ({report.stock.unit})"))
    axes.set_ylim(bottom=0)
    year_axis(axes)
    thousands_axis(axes)
