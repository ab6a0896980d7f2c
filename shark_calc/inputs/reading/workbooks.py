"""A workbook's rows of text, at a cost that follows its values and not its formatting."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from shark_calc.inputs.problems import InputError, Problem, suggest

Row = tuple[int, list[str]]
_MOST_ROWS = 1_048_576  # Excel's own limit.
_MOST_CELLS = 30_000_000
_MOST_TEXTS = 2_000_000
_COPY_THE_TABLE = "Copy the table alone to a new workbook, or save it as CSV."
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[ >/]")


def read_workbook(
    content: bytes, file: str, wanted: str | None, most_characters: int
) -> dict[str, list[Row]]:
    """By sheet, the line and cells of each row that is not empty."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They concern styles, which are not read.
        content, has_formulas = _without_empty_cells(content, file)
        values = _sheets(content, computed=True)
        if wanted is not None and wanted not in values:
            raise InputError(
                [Problem(file, f'it has no sheet "{wanted}".', suggest(wanted, values))]
            )
        formulas = _sheets(content, computed=False) if has_formulas else {}
        return {
            name: list(_rows(sheet, formulas.get(name), file, most_characters))
            for name, sheet in values.items()
            if wanted in (None, name)
        }


def _without_empty_cells(content: bytes, file: str) -> tuple[bytes, bool]:
    """The workbook less the cells that hold only formatting, and whether it has a formula.

    openpyxl pads each row as far as its last such cell, which may be in column 16,384.
    """
    lean, has_formulas = io.BytesIO(), False
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(lean, "w") as copy:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if b"sheetData" in part:
                part = _without_empty(b"row", _without_empty(b"c", part))
                has_formulas |= bool(_FORMULA.search(part))
            elif (texts := sum(1 for _ in _SHARED_TEXT.finditer(part))) > _MOST_TEXTS:
                message = f"it stores {texts:,} texts, and the limit is {_MOST_TEXTS:,}."
                raise InputError([Problem(file, message, _COPY_THE_TABLE)])
            copy.writestr(name, part)
    return lean.getvalue(), has_formulas


def _without_empty(element: bytes, sheet: bytes) -> bytes:
    tag = rb"(?:\w+:)?" + element
    if re.search(rb"<%b(?=[\s>/])(?![^<>]*\sr=)" % tag, sheet):
        return sheet  # One that states no address takes its place from those before it.
    return re.sub(rb"<%b\s[^<>]*+(?:(?<=/)>|>\s*</%b>)" % (tag, tag), b"", sheet)


def _sheets(content: bytes, computed: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    sheets = load_workbook(io.BytesIO(content), read_only=True, data_only=computed).worksheets
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs record them wrongly.
    return {sheet.title: sheet for sheet in sheets}


def _rows(values: Any, formulas: Any, file: str, most_characters: int) -> Iterator[Row]:
    written = formulas.iter_rows(values_only=True) if formulas else None
    spanned = characters = 0
    for line, row in enumerate(values.iter_rows(values_only=True), start=1):
        if written:
            # A formula that was never calculated shows as itself, and so is not taken for a blank.
            row = [w if v is None else v for v, w in zip(row, next(written), strict=True)]
        cells = ["" if value is None else _text(value) for value in row]
        spanned, characters = spanned + len(cells), characters + sum(map(len, cells))
        if line > _MOST_ROWS or spanned > _MOST_CELLS:
            message = f'the sheet "{values.title}" has cells too far to the right or too far down.'
            raise InputError([Problem(file, message, _COPY_THE_TABLE, line)])
        if characters > most_characters:
            message = f'the sheet "{values.title}" has over {most_characters / 1e6:.0f} MB of text.'
            raise InputError([Problem(file, message, "Remove its columns of long texts.", line)])
        if any(cells):
            yield line, cells


def _text(value: Any) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()
