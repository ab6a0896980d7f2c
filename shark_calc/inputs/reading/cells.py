"""One file's cells under the names of its schema, with numbers in one notation."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.reading.grids import read_grids
from shark_calc.inputs.reading.headers import column_names, header_words, plain
from shark_calc.inputs.reading.layout import Sheet, find_table
from shark_calc.inputs.reading.numerals import read_number
from shark_calc.inputs.settings import Table


def read_sheet(directory: Path, file: str, table: Table, known: Collection[str]) -> Sheet:
    """The file's table, with each header that means a `known` column renamed to it."""
    words = header_words(known, table.columns)

    def matches(row: list[str]) -> int:
        if not words.intersection(map(plain, row)):  # Most rows are data.
            return 0
        return len({*column_names(row, known, table.columns)} & {*known})

    try:
        sheet = table.held(file) or find_table(
            read_grids(directory, file, table), file, matches, table.hash_is_data
        )
    except MemoryError:
        remedy = "Keep only the rows and columns that the analysis needs, and save them as CSV."
        raise InputError(
            [Problem(file, "there is too little memory to read it.", remedy)]
        ) from None
    header = list(sheet.cells.columns)
    problems = [
        Problem(
            file, f'"columns" names "{name}", which is not in the schema.', suggest(name, known)
        )
        for name in table.columns
        if name not in known
    ]
    problems += [
        Problem(file, "this column is missing.", suggest(written, header), column=written)
        for written in table.columns.values()
        if file == table.file and plain(written) not in map(plain, header)
    ]
    # A file of CVs need not share the odd headers of the file of indices.
    stated = {n: text for n, text in table.columns.items() if plain(text) in map(plain, header)}
    names = column_names(header, known, stated)
    if "series" in names and "series" not in stated:
        written = sheet.cells.iloc[:, names.index("series")]
        # Over numbers, "Survey" names one index of a wide table, and then so does "CPUE".
        if plain(str(written.name)) != "series" and any(map(_is_number, written.unique())):
            names = column_names(header, {*known} - {"series", "index"}, stated)
    cells = sheet.cells.set_axis(names, axis="columns")
    problems += [
        Problem(file, "the header has it twice.", "Rename or remove one.", column=name)
        for name in cells.columns[cells.columns.duplicated()]
    ]
    if problems:
        raise InputError(problems)
    renamed = {name: text for name, text in zip(names, header, strict=True) if name != text}
    return replace(sheet, cells=cells, written=renamed)


def _is_number(text: str) -> bool:
    return any(read_number(text, mark) for mark in ".,")
