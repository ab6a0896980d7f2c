"""Rules for a catch series that span its rows, its settings and other sections."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from shark_calc.inputs.catch_sources import ONLY_FLEET, CatchSeries
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import unknown_names
from shark_calc.inputs.settings import Table

if TYPE_CHECKING:
    import pandas as pd

    from shark_calc.inputs.project import Project


def fleet_names(project: "Project", series: CatchSeries) -> list[str]:
    """The fleets of the series, before any is left out."""
    rows = project.read(_source(series))
    return [*(rows["fleet"].unique() if "fleet" in rows else [ONLY_FLEET]), *series.discards]


def part_names(project: "Project", series: CatchSeries) -> list[str]:
    """The fleets and the strata of the series."""
    strata = project.read(series.reports)["stratum"].unique() if series.reports else []
    return [*fleet_names(project, series), *strata]


def series_problems(project: "Project", key: str, series: CatchSeries) -> Iterator[Problem]:
    file, rows = _source(series).file, project.read(_source(series))
    yield from _gaps(file, rows)
    if series.reports:
        yield from _report_problems(file, rows, series)
    elif "unit" in rows:
        yield from _unit_problems(project, rows, series)
    fleets = fleet_names(project, series)
    yield from unknown_names(project, f"{key}.fleets", series.fleets or (), fleets, "fleet")
    landings = [name for name in part_names(project, series) if name not in series.discards]
    for name, discards in series.discards.items():
        place = f"{key}.discards.{name}"
        yield from unknown_names(project, place, [discards.of], landings, "fleet or stratum")
        if fleets.count(name) > 1:
            yield project.problem(place, f'{file} has a fleet "{name}" too.', "Rename one.")
    if series.from_effort:
        place, paired = f"{key}.from_effort.fleets", series.from_effort.fleets
        yield from unknown_names(project, place, paired, fleets, "fleet")
        for fleet in series.fleets or fleets:
            if fleet in fleets and fleet not in paired:
                yield project.problem(place, f'"{fleet}" follows no effort series.', "Add it.")


def _source(series: CatchSeries) -> Table:
    source = series.table or series.reports
    assert source is not None
    return source


def _gaps(file: str, rows: "pd.DataFrame") -> Iterator[Problem]:
    """Years that no fleet covers; the schema sees only the gaps within a fleet."""
    years = rows["year"].drop_duplicates().sort_values()
    for (_, before), (line, after) in pairwise(zip(years.index, years, strict=True)):
        if after > before + 1:
            gap = f"{before + 1}" if after == before + 2 else f"{before + 1} to {after - 1}"
            remedy = "Add the missing rows. Write 0 only where nothing was caught."
            yield Problem(file, f"there is no row for {gap}.", remedy, line, "year")


def _unit_problems(
    project: "Project", rows: "pd.DataFrame", series: CatchSeries
) -> Iterator[Problem]:
    from shark_calc.inputs.tables import headers_in_unit

    table, unit = _source(series), project.stock.unit
    others = rows["unit"].drop_duplicates()
    for line, other in zip(others.index, others, strict=True):
        if other != unit and other not in series.unit_factors:
            remedy = (
                f'Convert it, or say how many {unit} one {other} is under "unit_factors" '
                "in the catch's settings."
            )
            message = f'this catch is in "{other}", but the stock\'s unit is "{unit}".'
            places = [(None, name) for name in headers_in_unit(project.directory, table, other)]
            for place in places or [(line, "unit")]:
                yield Problem(table.file, message, remedy, *place)


def _report_problems(file: str, rows: "pd.DataFrame", series: CatchSeries) -> Iterator[Problem]:
    rows = rows.reindex(columns=["program", "catch", "number"])
    counted = rows["number"].notna()
    for line in rows.index[counted == rows["catch"].notna()]:
        message = 'a report needs exactly one of "catch" and "number".'
        yield Problem(file, message, "Fill in one, or remove the row.", line, "catch")
    programs = rows.loc[counted, "program"].drop_duplicates()
    for line, program in zip(programs.index, programs, strict=True):
        if program not in series.mean_weights:
            remedy = f'Give the weight of a fish for "{program}" under "mean_weights".'
            yield Problem(file, "numbers cannot be added to weights.", remedy, line, "number")
