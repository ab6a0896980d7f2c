"""Reading a table of catch or indices that has one column of values."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.column_uses import ColumnUse
from shark_calc.inputs.reading.findings import Action
from shark_calc.inputs.reading.headers import plain, split_unit
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.long_table import LongTable, cvs_of_log_errors
from shark_calc.inputs.reading.not_catch import UNEXPLAINED, not_catch
from shark_calc.inputs.reading.not_indices import not_indices
from shark_calc.inputs.reading.repeats import how_to_rename, refuse_repeats, value_candidates
from shark_calc.inputs.reading.screening import Screen, by_year
from shark_calc.inputs.reading.series import SERIES_COLUMNS, chosen_names
from shark_calc.inputs.settings import Table

_USES = {
    "fleet": "the fleets' names",
    "series": "the indices' names",
    "stratum": "the indices' names",
    "catch": "their catch",
    "index": "their values",
    "unit": "the unit of catch",
    "cv": "the CVs",
    "se_log": "log-scale standard errors, converted to CVs",
    "season": "the season",
    "dead weight": "their catch, where the warning says so",
}
_COLUMNS = {
    "catch": ("year", "fleet", "catch", "unit"),
    "indices": ("year", "series", "index", "cv"),
}


def read_long(sheet: Sheet, table: Table, screen: Screen, with_cvs: Collection[str]) -> LongTable:
    """`with_cvs` has the `plain` names of the series that a file of CVs covers."""
    names, values = SERIES_COLUMNS[table.kind]
    sheet = _with_schemas_names(sheet, table, screen)
    refuse_repeats(sheet, names, values)
    cells, written = sheet.cells, dict(sheet.written)
    if "year" not in cells or values not in cells:  # The schema says which is missing.
        return LongTable(sheet.file, cells.reset_index(drop=True), list(cells.index))
    if "se_log" in cells and "cv" not in cells and table.kind == "indices":
        cells = cells.assign(cv=cvs_of_log_errors(cells["se_log"])).drop(columns="se_log")
        written["cv"] = written.get("se_log", "se_log")
    cells = _without_other_columns(replace(sheet, cells=cells), table, screen)
    screen.describing += _describing(sheet, names, values)
    if names in cells:
        cells = _without_other_series(replace(sheet, cells=cells), table, screen, with_cvs)
    else:
        screen.headers[""] = screen.headers["Index"] = written.get(values, values)
        if table.kind == "indices":
            cells = cells.assign(series="Index")
        elif table.only:
            chosen_names(sheet, table.only, [written.get(values, values), values])
    long = LongTable(sheet.file, cells.reset_index(drop=True), list(cells.index))
    for name, header in written.items():
        if plain(header) != name:
            long.places |= {(i, name): (sheet.file, n, header) for i, n in enumerate(long.lines)}
    return long


def _describing(sheet: Sheet, names: str, values: str) -> Iterator[ColumnUse]:
    """The columns that hold the series' names, values, units and errors."""
    present = [*sheet.written] if sheet.origin else [*sheet.cells]
    used = {names, "unit"} if values == "catch" else {names, "cv" if "cv" in present else "se_log"}
    used |= {values} if names in sheet.cells else set()  # A lone series is shown by its header.
    for name in present:
        if name in used or (sheet.origin and name in _USES):
            yield ColumnUse(sheet.written.get(name, name), _USES[name])


def _with_schemas_names(sheet: Sheet, table: Table, screen: Screen) -> Sheet:
    names, values = SERIES_COLUMNS[table.kind]
    cells, written = sheet.cells, dict(sheet.written)
    if table.kind == "catch" and values not in cells and "unit" not in cells:
        for header in [h for h in cells if plain(split_unit(h)[0]) == values][:1]:
            cells = cells.rename(columns={header: values}).assign(unit=split_unit(header)[1])
            written |= {values: header, "unit": header}
    fleet = next((header for header in cells if plain(header) == "fleet"), None)
    if (
        fleet
        and names not in cells
        and {"year", values} <= {*cells}
        and not cells["year"].is_unique
    ):
        screen.warn(f'{sheet.file}: "{fleet}" seems to name the series, and is read so.')
        cells, written[names] = cells.rename(columns={fleet: names}), fleet
    sheet = replace(sheet, cells=cells, written=written)
    if {"year", names} <= {*cells} and values not in cells:
        for header in value_candidates(sheet, names, "unit")[:1]:
            message = f'there is no column "{values}", but "{header}" seems to hold its values.'
            raise InputError([Problem(sheet.file, message, how_to_rename({values: header}))])
    return sheet


def _without_other_columns(sheet: Sheet, table: Table, screen: Screen) -> pd.DataFrame:
    """Leave out comments and other statistics, but never what may be more catch."""
    cells, (names, values) = sheet.cells, SERIES_COLUMNS[table.kind]
    others = [header for header in cells if header not in _COLUMNS[table.kind]]
    numbers = by_year(cells, [values, *others])
    if table.kind == "indices" and "cv" not in cells and not table.cv_file:
        for header in (header for header in others if plain(header) == "se"):
            message = "a standard error may be on the log scale or on that of the index."
            remedy = 'Name the column "se_log", or divide it by the index and name it "cv".'
            raise InputError([Problem(table.file, message, remedy, column=header)])
    reasons = {}
    if table.kind == "catch":
        for found in not_catch(numbers):
            # Where the rows name the fleets, a column such as "Hooks" cannot be one.
            is_no_fleet = names in cells and UNEXPLAINED not in found.seems
            if is_no_fleet or found.action is not Action.WARN:
                reasons[found.name] = found.seems
        may_be_catch = [h for h in others if h not in reasons and numbers[h].notna().any()]
        if may_be_catch and values not in table.columns:
            remedy = f"If it is catch too, or to leave it out, {screen.how_to_choose()}"
            if names in cells or "unit" in cells:
                remedy = (
                    "If it is catch too, give it rows of its own. If not, remove it, or state "
                    "`columns: {catch: catch}` for this table."
                )
            message = "this column is unknown."
            raise InputError(Problem(sheet.file, message, remedy, column=h) for h in may_be_catch)
    for header in others:
        reason = reasons.get(header, "")
        screen.leave_out(sheet.written.get(header, header), numbers[header], reason)
    for header in sheet.unused:
        screen.leave_out(header, pd.Series(dtype=float))
    if others:
        screen.warn_of_unused(others)
    return cells.drop(columns=others)


def _without_other_series(
    sheet: Sheet, table: Table, screen: Screen, with_cvs: Collection[str]
) -> pd.DataFrame:
    cells, (names, values) = sheet.cells, SERIES_COLUMNS[table.kind]
    columns = {
        str(name): by_year(rows, [values])[values]
        for name, rows in cells.groupby(names, sort=False)
    }
    series = pd.DataFrame(
        {n: c[c.index.notna() & ~c.index.duplicated()] for n, c in columns.items()}
    )
    wanted = chosen_names(sheet, table.only, columns) if table.only else [*columns]
    for name in (name for name in columns if name not in wanted):
        screen.leave_out(name, columns[name], 'not in "only"')
    judged = series[[n for n in wanted if n in (table.fleets_kept or wanted)]].sort_index()
    if table.kind == "catch":
        findings = not_catch(judged)
    else:
        weighted = {*cells[names][cells["cv"] != ""]} if "cv" in cells else set()
        weighted |= {name for name in wanted if plain(name) in with_cvs}
        findings = not_indices(judged, False, weighted)
    if sheet.origin:  # The program fitted each of them as a fleet or an index.
        findings = [replace(f, action=Action.WARN, is_beyond_doubt=False) for f in findings]
    firsts = cells[names].drop_duplicates()
    left_out = screen.apply(findings, judged, dict(zip(firsts, firsts.index, strict=True)))
    return cells[cells[names].isin({*wanted} - {*left_out})]
