"""The page of an input file: its source, its cells as they are written, and the file itself."""

import codecs
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.run_files import PROGRAMS, RunFiles
from shark_calc.inputs.schemas import schema_text
from shark_calc.inputs.settings import Table
from shark_calc.render.html.inputs.markup import Html, element, table
from shark_calc.render.html.inputs.publishing import KEY, InputFile

if TYPE_CHECKING:
    import pandas as pd

_MOST_CELLS = 30_000
_MOST_ROWS = 2_000
# Under another ending, such as .html, a browser might run the file.
_DATA_SUFFIXES = {
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".xlsx",
    ".xlsm",
    ".sso",
    ".ss",
    ".rds",
    ".rdata",
    ".rda",
}


def table_page(file: InputFile, root: Path, stem: str) -> tuple[list[Html], dict[str, bytes]]:
    """The page's parts, and the downloads by their paths from the page."""
    if file.run:
        return _program_page(file, file.run, stem)
    sources = dict.fromkeys((schema_text(t.kind)["title"], t.source) for _, t in file.uses)
    parts = [element("p", f"{kind}. Source: {source}") for kind, source in sources]
    if not file.is_shown:
        return [*parts, *_why_withheld(file)], {}
    try:
        sheets = _sheets(file, root)
    except InputError:
        return [*parts, element("p", "It cannot be read. `shark-calc validate` says why.")], {}
    downloads: dict[str, bytes] = {}

    def offer(words: str, name: str, content: bytes) -> None:
        downloads[path := f"files/{name}"] = content
        parts.append(element("p", element("a", words, href=path, download="")))

    suffix = file.path.suffix.lower()
    is_whole = file.choice == "publish" or _sheet_count(file.path) <= len(sheets)
    if is_whole:
        name = stem + (suffix if suffix in _DATA_SUFFIXES else ".txt")
        offer(f"Download the file ({name})", name, file.path.read_bytes())
    else:
        parts.append(element("p", "The workbook has other sheets, so it is not in this book."))
    for number, (used, cells) in enumerate(sheets, 1):
        title = f"Sheet {used.sheet}" if used.sheet else schema_text(used.kind)["title"]
        parts.append(element("h2", title))
        if not is_whole:
            offer("Download this sheet (CSV)", f"{stem}.{number}.csv", _csv(cells))
        parts += _shown(cells, title)
    return parts, downloads


def _program_page(file: InputFile, run: RunFiles, stem: str) -> tuple[list[Html], dict[str, bytes]]:
    parts = [element("p", f"A file of {PROGRAMS[run.program]}. Source: {run.source}")]
    if not file.is_shown and file.choice:
        return [*parts, *_why_withheld(file)], {}
    if not (file.is_shown and file.path.is_file()):
        return [*parts, element("p", "It is not in this book. Ask the authors for it.")], {}
    suffix = file.path.suffix.lower()
    name = stem + (suffix if suffix in _DATA_SUFFIXES else ".txt")
    link = element("a", f"Download the file ({name})", href=f"files/{name}", download="")
    return [*parts, element("p", link)], {f"files/{name}": file.path.read_bytes()}


def _why_withheld(file: InputFile) -> Iterator[Html]:
    if file.choice:
        yield element("p", "The authors have withheld this file from the book. Ask them for it.")
        return
    yield element(
        "p",
        "This file is withheld from the book: it has a record for each set or fish, and such "
        "records may be confidential. Ask the authors for it.",
    )
    yield element("p", f"They can add it by listing it under {KEY}, publish, in _quarto.yml.")


def _sheets(file: InputFile, root: Path) -> "list[tuple[Table, pd.DataFrame]]":
    """Each different table that is read from the file, under its own headers."""
    from shark_calc.inputs.reading.cells import read_sheet

    found: list[tuple[Table, pd.DataFrame]] = []
    for spelling, used in file.uses:
        sheet = read_sheet(root, spelling, used, list(schema_text(used.kind)["columns"]))
        cells = sheet.cells.rename(columns=sheet.written)
        if not any(cells.equals(other) for _, other in found):
            found.append((used, cells))
    return found


def _sheet_count(path: Path) -> int:
    if not zipfile.is_zipfile(path):
        return 1
    with zipfile.ZipFile(path) as workbook:
        return sum(bool(re.search(r"worksheets/[^/]+\.xml$", n)) for n in workbook.namelist())


def _csv(cells: "pd.DataFrame") -> bytes:
    from shark_calc.csv_text import csv_text

    return codecs.BOM_UTF8 + csv_text(cells).encode()


def _shown(cells: "pd.DataFrame", title: str) -> list[Html]:
    first = cells.head(min(_MOST_ROWS, _MOST_CELLS // len(cells.columns))).fillna("")
    count = f"{len(cells):,} {'row' if len(cells) == 1 else 'rows'}."
    if len(first) < len(cells):
        count += f" The first {len(first):,} are shown, and the download has them all."
    rows = first.itertuples(name=None)
    return [element("p", count), table(title, ["Line", *cells.columns], rows, "cells")]
