"""Finding the table among a file's titles, notes and empty rows."""

import gc
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.grids import FileGrid
from shark_calc.inputs.reading.remarks import NUMBER, holds_data, is_marked, remark_lines
from shark_calc.inputs.reading.workbooks import Row

_ROWS_SEARCHED = 60
_FOOTER = re.compile(r"(?i)\W*(grand total|totals?|sum|mean|average|notes?|sources?)\b")
_CAPTIONED = re.compile(r"\D+: *[^\d\s]")  # Such as "Updated: March 3, 2024".
_YEAR_AND_VALUE = re.compile(r"\d{4}\b.*\d")
_LINES_SHOWN = 8
_MOST_PADDING = 20_000_000


@dataclass(frozen=True)
class Sheet:
    """`cells` is text under the file's own header, indexed by line.

    `written` has the header in the file of each column that has since been renamed. A table that
    another program wrote has that as its `origin`, and has lost the headers that are `unused`.
    """

    file: str
    cells: pd.DataFrame
    delimiter: str | None
    warnings: list[str]
    written: dict[str, str] = field(default_factory=dict)
    origin: str = ""
    unused: list[str] = field(default_factory=list)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Python would otherwise search a million rows for reference cycles, again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_cycle_collection()
def find_table(
    grids: Sequence[FileGrid],
    file: str,
    matches: Callable[[list[str]], int],
    hash_is_data: bool = False,
) -> Sheet:
    """`matches` counts the cells of a row that name a wanted column."""
    grid, header_line = _choose(grids, file, matches)
    rows = list(grid.rows())
    header = next(cells for line, cells in rows if line == header_line)
    while not header[-1]:
        header.pop()
    below = [row for row in rows if row[0] > header_line]
    remarks = remark_lines(below, len(header), hash_is_data)
    body = [row for row in below if row[0] not in remarks]
    numeric = _numeric_columns(body)
    while body and _is_note(body[-1][1], numeric, len(header)):
        body.pop()
    if not body:
        raise InputError([Problem(file, "it has no rows.", "Add the data under its header.")])
    disabled = {line: cells for line, cells in below if line in remarks and holds_data(cells)}
    warnings = []
    if len(rows) > len(body) + len(disabled) + 1:
        told = {header_line, *disabled, *(line for line, _ in body)}
        notes = {line: cells for line, cells in rows if line not in told}
        warnings.append(
            f"{file}: {lines_are([*notes])} left out, as a title or notes: {_starts(notes)}."
        )
    if disabled:
        warnings.append(
            f"{file}: {lines_are([*disabled])} left out, as commented out: {_starts(disabled)}. "
            'To use such a row, remove its "#". If that is part of a label, state `hash_is_data: '
            "true` for this table."
        )
    labelled = {line: cells for line, cells in body if is_marked(cells[0])}
    if 0 < len(labelled) < len(body) and not hash_is_data:
        warnings.append(
            f'{file}: {lines_are([*labelled])} read as data, since the "#" seems part of a label: '
            f'{_starts(labelled)}. To leave such a row out, begin it with "# ".'
        )
    if grid.sheet is None and (short := [line for line, cells in body if len(cells) < len(header)]):
        warnings.append(f"{file}: {lines_are(short)} short. The missing cells are read as empty.")
    if grid.guessed_encoding:
        warnings.append(
            f"{file} is not UTF-8, and is read as Windows-1252. If accented names look wrong, "
            'save it as "CSV UTF-8" or state the table\'s "encoding".'
        )
    return Sheet(file, _frame(header, body, file), grid.delimiter, warnings)


def _choose(
    grids: Sequence[FileGrid], file: str, matches: Callable[[list[str]], int]
) -> tuple[FileGrid, int]:
    """The grid and header that name the most columns, and then fit the most rows."""
    found = []
    for grid in grids:
        rows: list[Row] = []
        with suppress(InputError):  # If this grid is chosen, reading it in full reports it.
            rows.extend(islice(grid.rows(), _ROWS_SEARCHED))
        widths = Counter(len(cells) for _, cells in rows)
        scores = {
            line: (
                # Words of a title or of a header with another delimiter are not columns.
                matches(cells)
                if grid.delimiter != " " or widths[len(cells)] > len(rows) / 2
                else 0,
                grid.delimiter != " " and sum(map(bool, cells)) > 1,
                widths[len(cells)],
                # An old header may have been commented out above the one in use.
                not (is_marked(cells[0]) and matches(cells)),
            )
            for line, cells in rows
        }
        if scores:
            header_line = max(scores, key=scores.__getitem__)
            found.append((scores[header_line], grid, header_line))
    if not found:
        for grid in grids[:1]:
            list(grid.rows())
        raise InputError([Problem(file, "it is empty.", "Add a header and the data.")])
    best, grid, header_line = max(found, key=lambda entry: entry[0])
    rivals = [other.sheet for score, other, _ in found if other.sheet and score[0] == best[0]]
    if len(rivals) > 1:
        message = f"more than one sheet could hold this table: {', '.join(rivals)}."
        remedy = 'Name one as the table\'s "sheet", or save it as a file of its own.'
        raise InputError([Problem(file, message, remedy)])
    return grid, header_line


def _numeric_columns(body: list[Row]) -> set[int]:
    first = [cells for _, cells in body[:_ROWS_SEARCHED]]
    counts = Counter(i for row in first for i, cell in enumerate(row) if NUMBER.fullmatch(cell))
    return {position for position, count in counts.items() if count >= len(first) / 2}


def _is_note(cells: list[str], numeric: set[int], width: int) -> bool:
    """Whether a last row is plainly not data. A mistyped row stays, so that it is reported."""
    position, first = next((i, cell) for i, cell in enumerate(cells) if cell)
    is_out_of_place = position in numeric or len(cells) < width
    if (position in numeric and _FOOTER.match(first)) or (
        is_out_of_place and _CAPTIONED.match(first)
    ):
        return True
    # "2015 (prelim.)" reads like a note, but the value beside it must not be lost.
    if any(map(NUMBER.fullmatch, cells)) or _YEAR_AND_VALUE.fullmatch(" ".join(cells).strip()):
        return False
    is_alone = width > 1 and sum(map(bool, cells)) == 1
    return is_alone or (is_out_of_place and (" " in first or first[0] in "*†("))


def _frame(header: list[str], body: list[Row], file: str) -> pd.DataFrame:
    width = len(header)
    if long := [line for line, cells in body if len(cells) > width and _overflows(cells[width:])]:
        message = f"this row has more than the header's {width} cells."
        remedy = "Quote any cell that holds a comma, or give its column a name."
        raise InputError(Problem(file, message, remedy, line) for line in long)
    if sum(max(width - len(cells), 0) for _, cells in body) > _MOST_PADDING:
        message = f'the header reaches column {width:,}, "{header[-1]}", far beyond the rows.'
        raise InputError([Problem(file, message, "Clear the cells to the right of the table.")])
    rows = [cells if len(cells) == width else (cells + [""] * width)[:width] for _, cells in body]
    frame = pd.DataFrame(rows, index=[line for line, _ in body], dtype=object)
    for position in (i for i, name in enumerate(header) if not name):
        column = frame[position]
        # R and pandas write row numbers under an empty name.
        if column.any() and not (position == 0 and column.str.isdecimal().all()):
            line = column[column != ""].index[0]
            message = f"column {position + 1} holds values but has no name."
            raise InputError([Problem(file, message, "Name it in the header, or remove it.", line)])
    frame.columns = [" ".join(name.split()) for name in header]
    return frame.loc[:, frame.columns != ""]


def _overflows(extra: list[str]) -> bool:
    """Whether cells beyond the header's hold more than a remark at the end of the line."""
    return any(extra) and not is_marked(next(filter(None, extra)))


def _starts(rows: dict[int, list[str]]) -> str:
    return ", ".join(map(_start, islice(rows.values(), _LINES_SHOWN)))


def _start(cells: list[str]) -> str:
    text = " ".join(" ".join(cells).split())
    return f'"{text[:30]}..."' if len(text) > 30 else f'"{text}"'


def lines_are(lines: Sequence[int]) -> str:
    """The start of a sentence, such as "lines 3, 4 are"."""
    shown = ", ".join(map(str, lines[:_LINES_SHOWN]))
    if len(lines) > _LINES_SHOWN:
        shown += ", ..."
    return f"line {shown} is" if len(lines) == 1 else f"lines {shown} are"
