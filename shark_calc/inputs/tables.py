"""Reading a table and checking it against its schema."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem, Warn
from shark_calc.inputs.reading.cells import read_sheet
from shark_calc.inputs.reading.column_uses import ColumnUse
from shark_calc.inputs.reading.exports import from_export
from shark_calc.inputs.reading.headers import plain, split_unit
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.near_misses import (
    overlooked_columns,
    refuse_respelt_labels,
    refuse_unnamed_years,
)
from shark_calc.inputs.reading.numerals import doubtful_points, with_plain_numbers
from shark_calc.inputs.reading.series import SERIES_COLUMNS, is_long
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.series_tables import read_series
from shark_calc.inputs.settings import Table
from shark_calc.inputs.specimens import read_specimens
from shark_calc.inputs.table_checks import checked, is_number

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema


def read_table(directory: Path, table: Table, warn: Warn = lambda _: None) -> pd.DataFrame:
    """The table, typed and valid, indexed by the line of the file that each row is on."""
    return read_with_uses(directory, table, warn)[0]


def read_with_uses(
    directory: Path, table: Table, warn: Warn
) -> tuple[pd.DataFrame, list[ColumnUse]]:
    """Also, for catch and indices, what each column and series was taken for."""
    schema = load_schema(table.kind)
    stray_only = table.only and table.kind not in SERIES_COLUMNS
    if stray_only or (table.cv_file and table.kind != "indices"):
        message = '"cv_file" is for indices, and "only" for catch and indices.'
        raise InputError([Problem(table.file, message, "Remove it from this table's settings.")])
    if table.kind == "specimens":
        return read_specimens(directory, table, warn), []
    sheet = _clean_sheet(directory, table.file, table, warn)
    if table.kind not in SERIES_COLUMNS:
        return checked(_spell_choices(sheet.cells, schema), schema, table.file), []
    cvs = _clean_sheet(directory, table.cv_file, table, warn) if table.cv_file else None
    return read_series(sheet, cvs, table, warn)


def series_besides(directory: Path, table: Table, taken: Collection[str]) -> list[str]:
    """The columns that would be read as catch or indices if the file lacked those `taken`."""
    sheet = _clean_sheet(directory, table.file, table, lambda _: None)
    headers = [h for h in sheet.cells if h != "year" and sheet.written.get(h, h) in taken]
    sheet = replace(sheet, cells=sheet.cells.drop(columns=headers))
    _, uses = read_series(sheet, None, table, lambda _: None)
    return [column.name for column in uses if column.is_series]


def read_together(
    directory: Path, tables: Sequence[Table], warn: Warn
) -> list[pd.DataFrame] | None:
    """Plain tables of one kind, checked in one pass, which is far quicker for many small files.

    None if any has a problem: `read_table` then says where.
    """
    schema, warnings = load_schema(tables[0].kind), list[str]()
    try:
        sheets = [_clean_sheet(directory, t.file, t, warnings.append).cells for t in tables]
        if any(set(sheet) != set(sheets[0]) for sheet in sheets):
            return None
        whole = checked(_spell_choices(pd.concat(sheets, ignore_index=True), schema), schema, "")
    except InputError:
        return None
    for warning in warnings:
        warn(warning)
    ends = accumulate(map(len, sheets))
    return [
        whole.iloc[end - len(sheet) : end].set_axis(sheet.index)
        for sheet, end in zip(sheets, ends, strict=True)
    ]


def headers_in_unit(directory: Path, table: Table, unit: str) -> list[str]:
    """The headers of a file of catch that end in this unit, as they are written."""
    headers = _clean_sheet(directory, table.file, table, lambda _: None).cells.columns
    return [header for header in headers if split_unit(header)[1] == unit]


def _clean_sheet(directory: Path, file: str, table: Table, warn: Warn) -> Sheet:
    schema = load_schema(table.kind)
    columns = schema.columns
    known = [*columns, "se_log"] if table.kind == "indices" else list(columns)
    sheet = read_sheet(directory, file, table, known)
    if table.kind in SERIES_COLUMNS and file == table.file:
        sheet = from_export(sheet, table)
    if "year" in columns and columns["year"].required:
        refuse_unnamed_years(sheet, may_map=file == table.file)
    refuse_respelt_labels(sheet, (schema.metadata or {}).get("labels", ()))
    warnings = list(sheet.warnings)
    if not schema.strict:
        warnings += overlooked_columns(sheet, known)
    for warning in warnings:
        warn(warning)
    if sheet.origin:  # Its numbers are plain already.
        return sheet
    present = list(sheet.cells.columns)
    numeric = [name for name in present if name in columns and is_number(columns[name])]
    others = [name for name in present if name not in columns]
    if table.kind in SERIES_COLUMNS:
        wide = file != table.file or not is_long(sheet, table.kind, table.only)
        values = [n for n in others if wide or plain(split_unit(n)[0]) in ("catch", "selog")]
        numeric, others = [*numeric, *values], []
    if table.kind == "catch" and not table.decimal:  # An index's scale does not matter.
        for warning in doubtful_points(sheet, numeric):
            warn(warning)
    return with_plain_numbers(sheet, numeric, others, table.decimal)


def _spell_choices(cells: pd.DataFrame, schema: "DataFrameSchema") -> pd.DataFrame:
    """Write "Female" as the schema's "female"."""
    for name in cells.columns.intersection(list(schema.columns)):
        for check in schema.columns[name].checks:
            if check.name == "isin":
                choices = {str(c).casefold(): str(c) for c in check.statistics["allowed_values"]}
                spelt = {text: choices.get(text.casefold(), text) for text in cells[name].unique()}
                cells[name] = cells[name].map(spelt)
    return cells
