"""A file's rows of text: decoded, and split by each delimiter or taken from each sheet."""

import codecs
import csv
import io
import sys
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.workbooks import Row, read_workbook
from shark_calc.inputs.settings import Table

SIZE_LIMIT_MB = 250
SIZE_LIMIT_BYTES = SIZE_LIMIT_MB * 1_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_KEEP_LESS = "Keep only the rows and columns that the analysis needs."
_SAVE_AGAIN = "Save it again as CSV or xlsx."


@dataclass(frozen=True)
class FileGrid:
    """One way to see the file. `rows` gives (line, cells) for each row that is not empty."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None
    sheet: str | None = None
    guessed_encoding: bool = False


def read_bytes(
    path: Path, file: str, kind: str = "a CSV, TSV or xlsx file", if_too_large: str = _KEEP_LESS
) -> bytes:
    """An input's content. `file` is its name in messages."""
    try:
        if path.exists() and not path.is_file():
            raise _refusal(file, "it is not a file.", f"Name {kind}.")
        _check_size(file, path.stat().st_size, if_too_large)
        return path.read_bytes()
    except PermissionError as error:  # On Windows, Excel locks the files that it has open.
        remedy = "If it is open in Excel or another program, close the file. If not, get access."
        raise _refusal(file, f"it cannot be read ({error.strerror}).", remedy) from None
    except OSError as error:
        raise _refusal(file, f"it cannot be read ({error.strerror}).", "Check the path.") from None


def read_grids(directory: Path, file: str, table: Table) -> list[FileGrid]:
    content = read_bytes(directory / file, file)
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content, file, table.sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise _refusal(file, "it is an old (.xls) or a protected workbook.", _SAVE_AGAIN)
    text, guessed = _decode(content, file, table.encoding)
    content = text.encode()  # A stream over text would copy it, at four bytes a character.
    return [
        FileGrid(partial(_split, content, mark, file), mark, None, guessed) for mark in ",;\t| "
    ]


def _refusal(file: str, message: str, remedy: str, line: int | None = None) -> InputError:
    return InputError([Problem(file, message, remedy, line)])


def _check_size(file: str, size: int, remedy: str = _KEEP_LESS) -> None:
    if size > SIZE_LIMIT_BYTES:
        message = f"it holds {size / 1e6:,.0f} MB, and the limit is {SIZE_LIMIT_MB} MB."
        raise _refusal(file, message, remedy)


def _decode(content: bytes, file: str, stated: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    known = next((name for mark, name in _MARKS.items() if content.startswith(mark)), stated)
    if not known and b"\0" in content[:2]:
        known = "utf-16-le" if content[0] else "utf-16-be"
    for encoding in [known] if known else ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        except LookupError:
            message = f'the encoding "{encoding}" is unknown.'
            raise _refusal(file, message, 'Use a name such as "cp1250" or "mac_roman".') from None
        if "\0" in text:
            raise _refusal(file, "it is not a text file or a workbook.", _SAVE_AGAIN)
        return text.replace("\ufeff", "").rstrip("\x1a"), not known and encoding == "cp1252"
    message = f"it is not text in {known or 'UTF-8 or Windows-1252'}."
    raise _refusal(file, message, 'Save it as "CSV UTF-8", or state the table\'s "encoding".')


def _split(content: bytes, delimiter: str, file: str) -> Iterator[Row]:
    stream = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            # Survey records repeat a few values a million times.
            if any(cells := [*map(sys.intern, map(str.strip, row))]):
                if reader.line_num > line and _swallows_rows(row, delimiter):
                    raise csv.Error("it runs over later rows")
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        message = f"a cell that starts here does not end ({error})."
        raise _refusal(file, message, "Close or remove its quotation mark.", line) from None


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines looks like rows behind an unclosed quotation mark."""
    later = [part for cell in row for part in cell.rstrip("\n").split("\n")[1:]]
    return delimiter != " " and bool(later) and row[-1].endswith("\n") and delimiter in later[-1]


def _sheets(content: bytes, file: str, wanted: str | None) -> list[FileGrid]:
    try:
        _check_size(file, sum(p.file_size for p in zipfile.ZipFile(io.BytesIO(content)).infolist()))
        sheets = read_workbook(content, file, wanted, SIZE_LIMIT_BYTES)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        cause = str(error) or type(error).__name__
        raise _refusal(file, f"it is not a readable workbook ({cause}).", _SAVE_AGAIN) from None
    return [FileGrid(rows.__iter__, sheet=name) for name, rows in sheets.items()]
