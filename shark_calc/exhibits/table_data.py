"""A table's cells as data: numbers as numbers, with what each mark says in a column beside them."""

import re
from collections.abc import Collection, Mapping
from typing import Any

import pandas as pd

from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.numbers import read_formatted
from shark_calc.exhibits.table_markup import without_markup

_UNLIKE_PRINT = {"differs", "erratum"}
_MARKED = {*_UNLIKE_PRINT, "transcribed"}
_NO_VALUE = ("", "–")
_BOUND = re.compile(r"[<>] ?[\d.]+")


def _name(heading: Any) -> str:
    return without_markup(": ".join(heading) if isinstance(heading, tuple) else str(heading))


def table_data(cells: Mapping[Any, list[Any]]) -> pd.DataFrame:
    """`cells` are by heading. Each is as it was given: a number, or text."""
    return pd.DataFrame({_name(h): list(map(_value, column)) for h, column in cells.items()})


def marked_data(cells: Mapping[Any, list[Any]], labels: Collection[Any]) -> pd.DataFrame:
    """For the CSV. The columns in `labels` name the rows, and their text stays text."""
    columns: dict[str, list[Any]] = {}
    for heading, column in cells.items():
        name, values = _name(heading), list(map(_value, column))
        columns[name] = values if heading in labels else _as_numbers(values)
        statuses = [getattr(cell, "status", None) for cell in column]
        if _MARKED.intersection(statuses):
            columns[f"{name} (status)"] = statuses
        if _UNLIKE_PRINT.intersection(statuses):
            columns[f"{name} (printed)"] = _as_numbers(list(map(_printed, column)))
    return pd.DataFrame(columns)


def _value(cell: Any) -> Any:
    if isinstance(cell, InlineValue):
        return (cell.published or cell.text) if cell.number is None else cell.number
    return without_markup(cell) if isinstance(cell, str) else cell


def _printed(cell: Any) -> float | str | None:
    if not isinstance(cell, InlineValue):
        return None
    number = cell.note.published_number
    return cell.published if number is None else number


def _as_numbers(values: list[Any]) -> list[Any]:
    """A column whose text is all formatted numbers, dashes or bounds such as "<0.0001"."""
    texts = {value for value in values if isinstance(value, str)}
    read: dict[str, Any] = {text: read_formatted(text) for text in texts}
    if any(read[t] is None and t not in _NO_VALUE and not _BOUND.fullmatch(t) for t in texts):
        return values
    read |= {text: text for text in texts if _BOUND.fullmatch(text)}
    return [read[value] if isinstance(value, str) else value for value in values]
