"""Typos that would split a group or lose a column, and yet pass the schema."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet

_YEAR = re.compile(r"(18|19|20)\d\d(\D.*)?")


def refuse_respelt_labels(sheet: Sheet, columns: Collection[str]) -> None:
    """Two labels may not differ only in case, spacing, encoding or a final full stop."""
    problems = []
    for name in (name for name in columns if name in sheet.cells):
        labels = sheet.cells[name].drop_duplicates()
        first: dict[str, tuple[int, str]] = {}
        for line, label in zip(labels.index, labels, strict=True):
            first_line, original = first.setdefault(_folded(label), (line, label))
            if label and original and label != original:
                message = f'"{label}" is typed as "{original}" on line {first_line}.'
                remedy = "Copy one spelling to all of its rows, or give the two different names."
                problems.append(Problem(sheet.file, message, remedy, line, name))
    if problems:
        raise InputError(problems)


def refuse_unnamed_years(sheet: Sheet, may_map: bool) -> None:
    """Point out the column, such as "Season", that holds the years when none is named for them."""
    if "year" in sheet.cells:
        return
    firsts = {
        str(header): cells.iloc[0]
        for header, cells in sheet.cells.items()
        if all(map(_YEAR.fullmatch, cells.unique()))
    }
    if not firsts:
        return
    header = min(firsts, key=firsts.__getitem__)  # Of an interval's two ends, its start.
    if _YEAR.fullmatch(header):
        remedy = 'Add a first row that names the columns, with "year" over the years.'
        raise InputError([Problem(sheet.file, "it has no header.", remedy)])
    message = f'there is no column "year", but "{header}" seems to hold the years.'
    mapping = f' In a project, `columns: {{year: "{header}"}}` on this table does the same.'
    raise InputError([Problem(sheet.file, message, f'Rename it "year".{mapping * may_map}')])


def overlooked_columns(sheet: Sheet, known: Collection[str]) -> Iterator[str]:
    """A warning for each header, such as "Weight (lb)", that has an absent column's name in it."""
    absent = [name for name in known if name not in sheet.cells]
    for header in (header for header in sheet.cells.columns if header not in known):
        words = {*map(plain, re.split(r"[\W_]+", header))}
        for name in (name for name in absent if name in words):
            yield (
                f'{sheet.file}: the column "{header}" is not used. If it is the {name}, check its '
                f'unit and add `columns: {{{name}: "{header}"}}` to this table.'
            )


def _folded(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
