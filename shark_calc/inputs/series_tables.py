"""Catch and indices, from either layout to a valid long table and an account of its columns."""

from collections.abc import Callable, Iterator

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.column_uses import NOT_USED, ColumnUse, column_use
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.long_layout import read_long
from shark_calc.inputs.reading.long_table import join_cvs
from shark_calc.inputs.reading.screening import Screen
from shark_calc.inputs.reading.series import SERIES_COLUMNS, is_long
from shark_calc.inputs.reading.wide_layout import read_wide
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.settings import Table
from shark_calc.inputs.table_checks import checked


def read_series(
    sheet: Sheet, cvs: Sheet | None, table: Table, warn: Callable[[str], None]
) -> tuple[pd.DataFrame, list[ColumnUse]]:
    schema = load_schema(table.kind)
    screen = Screen(
        table.file, table.kind, table.only or table.fleets_kept, warn, table.series_fitted
    )
    with_cvs = {*map(plain, cvs.cells.get("series", cvs.cells.columns))} if cvs else set()
    read = read_long if is_long(sheet, table.kind, table.only) else read_wide
    long = read(sheet, table, screen, with_cvs)
    if cvs:
        unused = (column.name for column in screen.unused)
        join_cvs(long, cvs, [*sheet.cells.get("series", sheet.cells.columns), *unused])
    if long.cells.empty:
        raise InputError([Problem(table.file, "it has no values.", "Add them under the header.")])
    try:
        frame = checked(long.cells, schema, table.file)
    except InputError as error:
        raise InputError(map(long.locate, error.problems)) from None
    frame = frame[[name for name in schema.columns if name in frame]].set_axis(long.lines)
    year = f"the year (this is {sheet.origin})" if sheet.origin else "the year"
    series = [*_series_uses(frame, table, screen)]
    describing = [c for c in screen.describing if c.name not in (s.name for s in series)]
    columns = [*series, *describing] if screen.headers else [*describing, *series]
    return frame, [ColumnUse(sheet.written.get("year", "year"), year), *columns, *screen.unused]


def _series_uses(frame: pd.DataFrame, table: Table, screen: Screen) -> Iterator[ColumnUse]:
    names, values = SERIES_COLUMNS[table.kind]
    frame = frame if names in frame else frame.assign(**{names: ""})
    for name, rows in frame.set_index("year").groupby(names, sort=False):
        header = screen.headers.get(str(name), str(name))
        if table.kind == "indices":
            cvs = rows["cv"].dropna() if "cv" in rows else pd.Series()
            use = f"index, mean CV {cvs.mean():.2g}" if len(cvs) else "index, with no CVs"
            yield column_use(header, use, rows[values], is_added=False)
            continue
        is_kept = not name or not table.fleets_kept or name in table.fleets_kept
        use = "catch" if is_kept else f'{NOT_USED}: not in "fleets"'
        for unit, part in rows.groupby("unit", sort=False) if "unit" in rows else [("", rows)]:
            yield column_use(header, use, part[values], True, str(unit))
