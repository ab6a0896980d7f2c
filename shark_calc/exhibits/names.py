"""The names and other words that a project's settings and tables hold."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from shark_calc.inputs.document import FILE
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.project import Project
from shark_calc.inputs.reading.grids import read_bytes
from shark_calc.inputs.settings import Table


def strings_in(value: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    """Every key and text of nested lists and mappings, with the keys that lead to it."""
    if isinstance(value, str):
        yield keys, value
    elif isinstance(value, dict):
        for key, part in value.items():
            yield keys, str(key)
            yield from strings_in(part, (*keys, str(key)))
    elif isinstance(value, list):
        for part in value:
            yield from strings_in(part, keys)


def find_names(project: Project, test: Callable[[str], object]) -> Iterator[tuple[str, str]]:
    """The place and the text of each that passes `test`.

    A table is not parsed if its whole text fails the test, which makes this quick as a rule.
    """
    for keys, text in strings_in(project.document.content):
        if test(text) and "columns" not in keys:  # The headers that it renames are not printed.
            yield f"{FILE}, {'.'.join(keys)}", text
    for table in project.tables:
        with suppress(InputError):  # `validate` reports that.
            if _may_pass(project, table, test):
                frame = project.read(table)
                words = frame.select_dtypes(exclude="number")
                found = [list(frame.columns), *(list(words[name].unique()) for name in words)]
                yield from ((table.file, text) for _, text in strings_in(found) if test(text))


def _may_pass(project: Project, table: Table, test: Callable[[str], object]) -> bool:
    try:
        text = read_bytes(project.directory / table.file, table.file).decode()
    except UnicodeDecodeError:
        return True
    return bool(table.encoding or "\0" in text or test(text))
