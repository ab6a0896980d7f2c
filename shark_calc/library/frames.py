"""A caller's data frame as the cells of text that a file would give."""

import os
import re
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.headers import column_names
from shark_calc.inputs.reading.layout import lines_are
from shark_calc.inputs.reading.remarks import is_marked, remark_lines
from shark_calc.inputs.reading.series import SERIES_COLUMNS
from shark_calc.inputs.schemas import load_schema

_NO_HEADER = re.compile(r"(Unnamed: \d+)?")  # As pandas names a column that had no header.
_DIGITS_WITH_COMMA = re.compile(r"[-+]?[\d. ]*\d,\d[\d,.]*")


def as_frame(given: Any, argument: str, kind: str) -> pd.DataFrame:
    """A data frame, a Series or a mapping of columns, as a frame with one row of headers."""
    if isinstance(given, pd.Series):
        if (
            kind in SERIES_COLUMNS
            and isinstance(given.index, pd.RangeIndex)
            and given.index.start == 0
        ):
            remedy = 'Give it the years as its index, as in frame.set_index("year")["column"].'
            raise _refusal(argument, "this Series has no years.", remedy)
        is_nameless = given.name is None and kind in SERIES_COLUMNS
        given = given.to_frame(SERIES_COLUMNS[kind][1]) if is_nameless else given.to_frame()
    elif isinstance(given, Mapping):
        try:
            given = pd.DataFrame(dict(given))
        except (ValueError, TypeError) as error:
            message = f"this mapping does not make a table ({error})."
            raise _refusal(argument, message, "Pass a pandas DataFrame.") from None
    elif isinstance(given, str | os.PathLike):
        remedy = "Read it first, as with pd.read_csv or pd.read_excel."
        raise _refusal(argument, "this is a path, and a data frame is needed.", remedy)
    elif not isinstance(given, pd.DataFrame):
        remedy = "Pass a pandas DataFrame whose columns have names."
        if hasattr(given, "to_pandas"):
            remedy = "Convert it with .to_pandas()."
        elif isinstance(given, list) and any(isinstance(part, pd.DataFrame) for part in given):
            remedy = "Join the frames into one, as with pd.concat."
        message = f"a pandas data frame is needed, and this is of type {type(given).__name__}."
        raise _refusal(argument, message, remedy)
    if given.empty:
        raise _refusal(argument, "it is empty.", "Check the steps that made it, such as a filter.")
    if given.columns.nlevels > 1:
        message = f"its columns have {given.columns.nlevels} levels of names."
        raise _refusal(argument, message, "Give each column one name, or pass the long table.")
    if kind == "indices" and _has_row_numbers_as_index(given):
        message = 'its first column, "index", looks like the row numbers that reset_index() adds.'
        raise _refusal(argument, message, "Drop it. If it is an index, give it another name.")
    return given


def _has_row_numbers_as_index(frame: pd.DataFrame) -> bool:
    """They would be fitted, and the true indices beside them would be left out."""
    first, known = frame.iloc[:, 0], load_schema("indices").columns
    others = {*column_names([*map(_text, frame.columns)], known, {})} - {*known}
    is_counting = pd.api.types.is_integer_dtype(first) and first.is_monotonic_increasing
    return first.name == "index" and is_counting and bool(others)


def text_cells(frame: pd.DataFrame, argument: str, kind: str) -> pd.DataFrame:
    """Indexed by position. As in a file, a row or a nameless column with no value is no part."""
    columns = [(" ".join(_text(name).split()), values) for name, values in frame.items()]
    columns = [*_index_columns(frame.index, [name for name, _ in columns], kind), *columns]
    texts = [(name, _texts(values, _is_year(name))) for name, values in columns]
    texts = [
        (name, cells) for name, cells in texts if cells.any() or not _NO_HEADER.fullmatch(name)
    ]
    if any(not name for name, _ in texts):
        raise _refusal(argument, "a column holds values but has no name.", "Name it, or drop it.")
    cells = pd.DataFrame(dict(enumerate(cells for _, cells in texts)), dtype=object)
    cells = cells.set_axis([name for name, _ in texts], axis="columns")
    cells = cells[(cells != "").any(axis="columns")]
    if cells.empty:
        raise _refusal(argument, "every value is missing.", "Check the steps that made it.")
    return cells


def without_remarks(cells: pd.DataFrame, argument: str) -> tuple[pd.DataFrame, list[str]]:
    """Leaves out, with a warning, the rows that a file's reader would take as commented out."""
    if not any(map(is_marked, cells.iloc[:, 0].unique())):
        return cells, []
    rows = [(line, [*values]) for line, *values in cells.itertuples()]
    if not (lines := sorted(remark_lines(rows, cells.shape[1], hash_is_data=False))):
        return cells, []
    if len(lines) == len(cells):
        raise _refusal(argument, 'every row begins with "#".', 'Remove the "#" from rows of data.')
    warning = f'{lines_are(lines)} left out, as commented out. To use such a row, remove its "#".'
    return cells.drop(index=lines), [f"{argument}: {warning}"]


def has_commas_in_numbers(cells: pd.DataFrame) -> bool:
    """Text such as "1,234" leaves the decimal mark in doubt, which true numbers never do."""
    return any(
        "," in text and _DIGITS_WITH_COMMA.fullmatch(text)
        for _, column in cells.items()
        for text in column.unique()
    )


def _index_columns(index: pd.Index, headers: list[str], kind: str) -> list[tuple[str, pd.Index]]:
    """The levels of the index that hold data, and do not just label the rows."""
    known = load_schema(kind).columns
    taken = column_names(headers, known, {})
    lacks_year = "year" in known and "year" not in taken
    columns = []
    for level in map(index.get_level_values, range(index.nlevels)):
        name = _text(level.name)
        meaning = column_names([name], known, {})[0]
        if lacks_year and meaning != "year" and _holds_years(level, kind):
            name, lacks_year = "year", False
        elif not name or meaning in taken:
            continue
        elif kind in SERIES_COLUMNS and not lacks_year and meaning not in known:
            continue  # In a wide table, it would pass for a fleet or an index.
        columns.append((name, level))
    return columns


def _holds_years(level: pd.Index, kind: str) -> bool:
    if isinstance(level, pd.DatetimeIndex | pd.PeriodIndex):
        return True
    # The row numbers of a slice of many records could pass for years.
    if kind not in SERIES_COLUMNS or level.name is not None:
        return False
    return bool(pd.to_numeric(pd.Series(level), errors="coerce").between(1800, 2200).any())


def _is_year(header: str) -> bool:
    return column_names([header], ["year"], {}) == ["year"]


def _texts(values: pd.Series | pd.Index, is_year: bool) -> np.ndarray:
    if values.dtype == object:  # May hold anything, even what has no hash.
        return np.array([_text(value, is_year) for value in values], dtype=object)
    codes, distinct = pd.factorize(values.array)
    return np.array([*(_text(value, is_year) for value in distinct), ""], dtype=object)[codes]


def _text(value: Any, is_year: bool = False) -> str:
    """A float is written with the digits that give it back exactly."""
    if isinstance(value, str):
        return value.strip()
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if isinstance(value, float | np.floating):
        return str(value).removesuffix(".0")
    if is_year and isinstance(value, date | pd.Period):
        return str(value.year)
    return str(value)


def _refusal(argument: str, message: str, remedy: str) -> InputError:
    return InputError([Problem(argument, message, remedy)])
