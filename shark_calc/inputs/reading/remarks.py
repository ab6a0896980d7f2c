"""Telling rows that are commented out with "#" from rows whose label begins with it."""

import re
from collections.abc import Sequence

from shark_calc.inputs.reading.workbooks import Row

NUMBER = re.compile(r"[-+−]?[\d.,' ]*\d\S*")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|NAME\?|(NULL|NUM|REF|VALUE|SPILL|CALC)!)")
_YEAR = re.compile(r"#*\s*(18|19|20)\d\d")


def is_marked(cell: str) -> bool:
    return cell.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell)


def holds_data(cells: list[str]) -> bool:
    return any(map(NUMBER.fullmatch, cells[1:]))


def remark_lines(body: Sequence[Row], width: int, hash_is_data: bool) -> set[int]:
    """The lines to leave out. `width` is the header's."""
    marked = {line: cells for line, cells in body if is_marked(cells[0])}
    prose = {line for line, cells in marked.items() if not holds_data(cells)}
    firsts = {line: cells[0] for line, cells in marked.items() if line not in prose}
    if hash_is_data or not firsts:
        return prose
    unmarked = {cells[0] for line, cells in body if line not in marked}
    if all(map(_YEAR.fullmatch, [*unmarked, *firsts.values()])):
        return {*marked}
    whole = {line: first for line, first in firsts.items() if len(marked[line]) >= width}
    if 2 * len(whole) > len(body) and not unmarked:  # Every label has it.
        return prose | {line for line, first in firsts.items() if is_marked(first[1:].lstrip())}
    forms = {*map(_form, unmarked)}
    tags = {line: first for line, first in whole.items() if first[1:2].isalnum()}
    # Tags may have letters too if most rows have one of their own. A fleet's name repeats.
    are_usual = 2 * len({*tags.values()}) > len(body)
    # "#B3" among "B1" and "B2" is commented out, but "#12" among them is a tag's number.
    labels = {
        line
        for line, tag in tags.items()
        if (tag[1].isdigit() or (are_usual and tag[-1].isdigit())) and _form(tag[1:]) not in forms
    }
    return {*marked} - labels


def _form(label: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", label))
