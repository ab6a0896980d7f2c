"""What the long and the wide layout of yearly series share, and how to tell them apart."""

from collections.abc import Iterable, Sequence

from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.reading.headers import plain, split_unit
from shark_calc.inputs.reading.layout import Sheet

# For each kind of table that may be wide: the column of names, and the column of values.
SERIES_COLUMNS = {"catch": ("fleet", "catch"), "indices": ("series", "index")}


def is_long(sheet: Sheet, kind: str, only: Sequence[str] | None) -> bool:
    names, values = SERIES_COLUMNS[kind]
    headers = {plain(split_unit(header)[0]) for header in sheet.cells} - {"year"}
    if not headers or "year" not in sheet.cells or names in headers:
        return True
    if values not in headers or not only:
        return values in headers
    if kind == "catch":
        return "unit" in headers
    return {*map(plain, only)} <= {values, plain(sheet.written.get(values, values))}


def chosen_names(sheet: Sheet, wanted: Sequence[str], present: Iterable[str]) -> list[str]:
    names = list(present)
    spellings = {plain(split_unit(n)[0]): n for n in names} | {plain(n): n for n in names}
    if absent := [name for name in wanted if plain(name) not in spellings]:
        raise InputError(
            Problem(sheet.file, f'it has no series "{name}".', suggest(name, names))
            for name in absent
        )
    return list(dict.fromkeys(name if name in names else spellings[plain(name)] for name in wanted))
