"""Records of single animals, as laboratories keep them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from shark_calc.inputs.life_parameters import CM_PER_UNIT
from shark_calc.inputs.problems import InputError, Problem, Warn, suggest
from shark_calc.inputs.reading.cells import read_sheet
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.numerals import with_plain_numbers
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.settings import Table
from shark_calc.inputs.specimen_codes import code, decoded
from shark_calc.inputs.specimen_headers import certain_headers, possible_headers, unit_of
from shark_calc.inputs.specimen_settings import SpecimenTable
from shark_calc.inputs.table_checks import checked

_NOUNS = {"sex": "sex", "length": "length", "age": "age", "mature": "maturity"}
_NUMERIC = ("length", "age")


def read_specimens(directory: Path, table: Table, warn: Warn) -> pd.DataFrame:
    """The table, typed and valid, indexed by the line of the file that each row is on.

    A `SpecimenTable` has its lengths in cm. The frame's `attrs` hold the `headers` as they are
    written, and the `length_unit` if one was named. A plain `Table` serves an age-length key, so
    it gives only lengths and ages, in the file's own unit.
    """
    sheet = read_sheet(directory, table.file, table, list(_NOUNS))
    for warning in sheet.warnings:
        warn(warning)
    if not isinstance(table, SpecimenTable):
        cells = sheet.cells.drop(columns=["sex", "mature"], errors="ignore")
        return _typed(replace(sheet, cells=cells), table)
    cells = _chosen_cells(sheet.cells, table, warn)
    guessed = _guessed_headers(cells, table)
    headers = {name: table.columns.get(name, name) for name in _NOUNS if name in cells} | guessed
    cells = cells.rename(columns={header: name for name, header in guessed.items()})
    _require_two_measurements(cells, [*sheet.cells], table.file)
    for warning in _overlooked(cells, table):
        warn(warning)
    frame = _read_columns(replace(sheet, cells=cells), table, headers, {*guessed}, warn)
    for name in (name for name in headers if name in frame and frame[name].isna().all()):
        warn(f'{table.file}: the column "{headers[name]}" has no values, so it is not used.')
    unit = _length_unit(headers.get("length", ""), table, warn)
    units = pd.Series(unit, frame.index) if unit else _units_by_row(cells, frame, table.file)
    frame["length"] *= units.map(CM_PER_UNIT).fillna(1.0).astype(float)
    unit = unit or next(iter(units.dropna()), None)
    frame.attrs = {"headers": headers, "length_unit": unit}
    return frame


def _chosen_cells(cells: pd.DataFrame, table: SpecimenTable, warn: Warn) -> pd.DataFrame:
    """The rows that `where` keeps, and the columns that `ignore` leaves."""
    written = {table.columns.get(name, name): name for name in cells}

    def column(header: str, key: str) -> str:
        for text, name in written.items():
            if plain(text) == plain(header):
                return name
        message = f'"{key}" names "{header}", which is not in the header.'
        raise InputError([Problem(table.file, message, suggest(header, written))])

    for header, values in table.where.items():
        texts = cells[column(header, "where")]
        found = texts.map({text: code(text) for text in texts.unique()})
        for value in values:
            if not found.eq(code(value)).any():
                message = f'"where" asks for "{value}", which no row has.'
                remedy = suggest(value, filter(None, texts.unique()[:20]))
                raise InputError([Problem(table.file, message, remedy, column=header)])
        cells = cells[found.isin([*map(code, values)])]
    cells = cells.drop(columns=[column(header, "ignore") for header in table.ignore])
    for header in possible_headers("species", cells.columns):
        names = [name for name in cells[header].unique() if code(name)]
        if len({*map(code, names)}) > 1 and plain(header) not in map(plain, table.where):
            warn(
                f'{table.file}: the column "{header}" has {len(names)} values, and all of their '
                f'rows are fitted together. To keep one, add `where: {{"{header}": "{names[0]}"}}` '
                f'to this table; if they are one stock, add `ignore: ["{header}"]`.'
            )
    return cells


def _guessed_headers(cells: pd.DataFrame, table: SpecimenTable) -> dict[str, str]:
    """For each column of the schema that is absent, the one header that plainly means it."""
    found = {name: certain_headers(name, cells.columns) for name in _NOUNS if name not in cells}
    if len(lengths := found.get("length", [])) > 1:
        message = f"more than one column could be the length: {', '.join(lengths)}."
        remedy = f'Choose one on this table, as in `columns: {{length: "{lengths[0]}"}}`.'
        raise InputError([Problem(table.file, message, remedy)])
    if table.sex and (header := "sex" if "sex" in cells else "".join(found["sex"][:1])):
        header = table.columns.get(header, header)
        message = f"the settings make every animal {table.sex}, but the file gives each one's sex."
        remedy = f'Remove "sex" from this table\'s settings, or add `ignore: ["{header}"]`.'
        raise InputError([Problem(table.file, message, remedy, column=header)])
    return {name: headers[0] for name, headers in found.items() if len(headers) == 1}


def _require_two_measurements(cells: pd.DataFrame, header: list[str], file: str) -> None:
    absent = [name for name in ("length", "age", "mature") if name not in cells]
    if len(absent) < 2:
        return
    likely = [
        f'{name}: "{h}"' for name in absent for h in possible_headers(name, cells.columns)[:1]
    ]
    example = ", ".join(likely or [f'{name}: "..."' for name in absent])
    message = (
        "a fit needs two of length, age and maturity, and no column was found for "
        f"{' or '.join(_NOUNS[name] for name in absent)}."
    )
    remedy = (
        f"Add one, or name its header on this table, as in `columns: {{{example}}}`. "
        f"The header has: {', '.join(header)}."
    )
    raise InputError([Problem(file, message, remedy)])


def _overlooked(cells: pd.DataFrame, table: SpecimenTable) -> Iterator[str]:
    others = [header for header in cells if header not in _NOUNS]
    for name in (name for name in _NOUNS if name not in cells):
        if name == "sex" and table.sex:
            continue
        for header in dict.fromkeys(
            [*certain_headers(name, others), *possible_headers(name, others)]
        ):
            unit = " in years" if name == "age" else ""
            yield (
                f'{table.file}: the column "{header}" is not used. If it is the {_NOUNS[name]}'
                f'{unit}, add `columns: {{{name}: "{header}"}}` to this '
                f'table; if not, add `ignore: ["{header}"]`.'
            )
        if name == "sex":
            yield (
                f"{table.file}: it has no column of sex, so one fit serves both sexes. If all are "
                "female, add `sex: female` to this table; if they are mixed, `sex: unknown`."
            )


def _read_columns(
    sheet: Sheet, table: SpecimenTable, headers: dict[str, str], guessed: set[str], warn: Warn
) -> pd.DataFrame:
    """The typed frame. A spare column that was only guessed at is left out if it is unreadable."""
    cells, problems = sheet.cells.copy(), list[Problem]()
    for name in headers:
        try:
            cells[name] = decoded(cells[name], name, table)
        except InputError as error:
            problems += error.problems
            cells[name] = ""
    blank = {"length": "", "sex": "" if table.sex in (None, "unknown") else table.sex}
    cells = cells.assign(**{name: text for name, text in blank.items() if name not in cells})
    try:
        frame = _typed(replace(sheet, cells=cells), table)
    except InputError as error:
        problems += [_with_no_value_remedy(problem) for problem in error.problems]
    if not problems:
        return frame
    faulty = {problem.column for problem in problems}
    problems = [replace(p, column=headers.get(p.column or "", p.column)) for p in problems]
    sound = {"length", "age", "mature"} & ({*headers} - guessed)
    has_codes = table.codes.mature or table.codes.immature
    if faulty - (guessed & {"age", "mature"}) or len(sound) < 2 or has_codes:
        raise InputError(problems)
    warn(f"{problems[0].as_warning()} Until then, this column is not used.")
    kept = {name: header for name, header in headers.items() if name not in faulty}
    rest = replace(sheet, cells=sheet.cells[[name for name in sheet.cells if name not in faulty]])
    return _read_columns(rest, table, kept, guessed, warn)


def _with_no_value_remedy(problem: Problem) -> Problem:
    if problem.column not in _NUMERIC:
        return problem
    advice = f"If it stands for no value, list it in `no_value: {{{problem.column}: [...]}}`."
    return replace(problem, remedy=f"{problem.remedy} {advice}")


def _typed(sheet: Sheet, table: Table) -> pd.DataFrame:
    numeric = [name for name in _NUMERIC if name in sheet.cells]
    others = [name for name in sheet.cells if name not in _NOUNS]  # They may show the decimal mark.
    cells = with_plain_numbers(sheet, numeric, others, table.decimal).cells
    frame = checked(cells, load_schema(table.kind), table.file)
    return frame[[name for name in _NOUNS if name in frame]].copy()


def _units_by_row(cells: pd.DataFrame, frame: pd.DataFrame, file: str) -> pd.Series:
    """Each length's unit, if a column gives it."""
    for header in (header for header in cells if re.fullmatch("(len(gth)?)?units?", plain(header))):
        units = cells[header].map(unit_of)
        if units.isna().all():  # It is the unit of something else.
            continue
        for line in cells.index[units.isna() & frame["length"].notna()][:1]:
            remedy = 'Write mm, cm, m or in; or state one "length_unit" for this table.'
            raise InputError([Problem(file, "this is no unit of length.", remedy, line, header)])
        return units
    return pd.Series(None, cells.index, dtype=object)


def _length_unit(header: str, table: SpecimenTable, warn: Warn) -> str | None:
    in_header = unit_of(header)
    if table.length_unit and in_header not in (None, table.length_unit):
        warn(
            f'{table.file}: the column "{header}" is read in {table.length_unit}, as "length_unit" '
            f"says, though its header says {in_header}. Correct one of them."
        )
    return table.length_unit or in_header
