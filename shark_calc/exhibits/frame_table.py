"""An author's DataFrame as a table in the house style. None of its text is markup."""

import html
import math
import re
import zlib
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import pandas as pd
from great_tables import GT
from great_tables import html as as_html
from pandas.api.types import infer_dtype, is_float, is_integer, is_scalar

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.numbers import format_number

_MOST_ROWS, _MOST_COLUMNS = 2000, 40
_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal"}
_IDENTIFIER = re.compile(r"(?<![a-z])(id|code|tag|date)$", re.IGNORECASE)
_SMALLEST_GROUPED = 10_000
"""A column of smaller numbers has no thousands separators, so years need no guessing."""
_LARGEST_PLAIN = 1e15


def check_size(rows: int, columns: int) -> None:
    if rows > _MOST_ROWS:
        raise SharkCalcError(
            f"This table has {rows:,} rows, and a report prints at most {_MOST_ROWS:,}. Summarize "
            "it, or show a part and offer the whole: `exhibit(frame.head(20), data=frame)`."
        )
    if columns > _MOST_COLUMNS:
        raise SharkCalcError(
            f"This table has {columns:,} columns, and no page holds more than {_MOST_COLUMNS}. "
            "Choose some of them, or swap its rows and columns with `.T`."
        )


def as_frame(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    return data.to_frame("value" if data.name is None else data.name)


def has_row_labels(frame: pd.DataFrame) -> bool:
    """Whether the index says more than 0, 1, 2 and so on."""
    is_named = any(name is not None for name in frame.index.names)
    return is_named or not frame.index.equals(pd.RangeIndex(len(frame)))


def _float_spec(numbers: Sequence[float]) -> str:
    """One format for a column, with the digits that pandas shows and no zeros that all share."""
    precision = pd.get_option("display.precision")
    sizes = [abs(number) for number in numbers if number and math.isfinite(number)] or [1]

    def decimals(most: int, kind: str) -> int:
        digits = (format(size, f".{most}{kind}").partition("e")[0] for size in sizes)
        return max(len(text.partition(".")[2].rstrip("0")) for text in digits)

    most = precision
    if max(sizes) > 1e6:  # Here pandas counts significant digits, not decimals.
        most = max(precision - math.floor(math.log10(min(sizes))), 0)
    is_plain = min(sizes) >= 10**-precision and max(sizes) < _LARGEST_PLAIN
    if is_plain and (needed := decimals(most, "f")) <= precision:
        return f".{needed}f"
    return f".{decimals(precision, 'e')}e"


def _number_texts(numbers: Sequence[Any], may_group: bool) -> list[str]:
    is_large = any(_SMALLEST_GROUPED <= abs(number) < math.inf for number in numbers)
    comma = "," if may_group and is_large else ""
    spec = _float_spec(numbers) if any(map(is_float, numbers)) else "d"
    own_format = pd.get_option("display.float_format")

    def text(number: Any) -> str:
        if is_float(number) and own_format:
            return str(own_format(number))
        if math.isinf(number):
            return "∞" if number > 0 else "−∞"
        return format_number(number, comma + spec) if number or "e" not in spec else "0"

    return list(map(text, numbers))


def _texts(values: pd.Series | pd.Index, may_group: bool = False) -> list[str]:
    """A column as text. A missing value is an empty cell, as in every table of the book."""
    cells = list(values)
    given = [cell for cell in cells if not (is_scalar(cell) and pd.isna(cell))]
    is_number = [is_float(cell) or is_integer(cell) for cell in given]
    if all(is_number):
        texts = _number_texts(given, may_group)
    elif all(isinstance(cell, pd.Timestamp) and cell == cell.normalize() for cell in given):
        texts = [cell.date().isoformat() for cell in given]
    else:
        texts = [
            _number_texts([cell], may_group)[0] if number else str(cell)
            for cell, number in zip(given, is_number, strict=True)
        ]
    remaining = iter(texts)
    return ["" if is_scalar(cell) and pd.isna(cell) else next(remaining) for cell in cells]


def _levels(index: pd.Index) -> list[tuple[str, ...]]:
    """Each label of an index, level by level."""
    levels = (_texts(index.get_level_values(level)) for level in range(index.nlevels))
    return list(zip(*levels, strict=True))


def _row_labels(index: pd.Index) -> list[list[str]]:
    """A column for each level. An outer label is not repeated on the rows under it."""
    labels, last = _levels(index), index.nlevels - 1
    return [
        [
            "" if level < last and label[: level + 1] == above[: level + 1] else label[level]
            for label, above in zip(labels, [(), *labels], strict=False)
        ]
        for level in range(index.nlevels)
    ]


def _headings(columns: pd.Index) -> list[list[str]]:
    """Each column's heading, and then the spanners above it."""
    is_pivot = columns.nlevels == 1 and columns.name is not None
    above = [str(columns.name)] if is_pivot else []
    return [[*filter(None, reversed(label)), *above] or [""] for label in _levels(columns)]


def _literal(text: str) -> str:
    """HTML that reads as typed: great-tables reads `{{ }}`, and the grid reads `@tbl-name`."""
    unlinked = re.sub(r"@(?=(?:tbl|fig|eq|sec)-)", "@\u200b", text)
    return html.escape(unlinked, quote=False).replace("{", "&#123;").replace("\n", "<br>")


def _with_spanners(gt: GT, headings: dict[str, list[str]]) -> GT:
    for level in range(1, max(map(len, headings.values()))):
        above = {name: heading[level:] for name, heading in headings.items()}
        for labels, run in groupby(above, above.__getitem__):
            if labels:
                under, label = list(run), as_html(_literal(labels[0]))
                name = f"s{level}{under[0]}"
                gt = gt.tab_spanner(label, under, level=level - 1, id=name, gather=False)
    return gt


def frame_table(frame: pd.DataFrame) -> GT:
    """Every row and column, and the index if it means something."""
    check_size(*frame.shape)
    headings, columns, is_numeric = [], [], []
    if has_row_labels(frame):
        headings = [["" if name is None else str(name)] for name in frame.index.names]
        columns, is_numeric = _row_labels(frame.index), [False] * frame.index.nlevels
    for heading, (_, values) in zip(_headings(frame.columns), frame.items(), strict=True):
        headings.append(heading)
        columns.append(_texts(values, may_group=not _IDENTIFIER.search(heading[0])))
        is_numeric.append(infer_dtype(values.dropna().astype(object)) in _NUMBERS)
    if not columns:
        headings, columns, is_numeric = [[""]], [[]], [False]
    if not columns[0]:
        columns = [["No rows"]] + [[""]] * (len(columns) - 1)

    names = [f"c{position}" for position in range(len(columns))]
    body = {name: list(map(_literal, texts)) for name, texts in zip(names, columns, strict=True)}
    labels = dict(zip(names, headings, strict=True))
    names_rows = not is_numeric[0] or headings[0][0].lower() in {"year", "age"}
    has_stub = names_rows and len(names) > 1 and len(headings[0]) == 1
    table_id = f"t{zlib.crc32(repr((labels, body)).encode()):08x}"  # Stable, and unique on a page.
    gt = GT(pd.DataFrame(body), names[0] if has_stub else None, auto_align=False, id=table_id)
    if has_stub:
        gt = gt.tab_stubhead(as_html(_literal(labels.pop(names[0])[0])))
        is_numeric[0] = False
    numeric = [name for name, is_number in zip(names, is_numeric, strict=True) if is_number]
    gt = (
        gt.fmt(str, names)  # Already escaped.
        .cols_label({name: as_html(_literal(heading[0])) for name, heading in labels.items()})
        .cols_align("left")
        .cols_align("right", numeric)
    )
    return _with_spanners(gt, labels)
