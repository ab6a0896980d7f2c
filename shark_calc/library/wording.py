"""Messages about files and `assessment.yml`, in the terms of a function's arguments."""

import re
from collections.abc import Callable, Mapping

_ONLY = r'list all that should be read as the table\'s "only" \(--.*? in `new`\)\.'
# Each pattern, and what stands for it where there is no project. Earlier ones apply first.
_PHRASES = {
    r" In a project, `.*?` on this table does the same\.": "",
    r" \(on a command line, [^()]*\)": "",
    r' A remark goes in a column of its own, or on a line that begins with "#"\.': "",
    rf"To leave it out, {_ONLY}": "To leave it out, drop it.",
    rf"remove one, or {_ONLY}": "drop one.",
    rf"If they are not, {_ONLY}": "If they are not, rename the column.",
    rf"Remove it, or (?={_ONLY})": "Drop it. To keep it, ",
    _ONLY.replace("--", "--catch"): 'add up the fleets yourself, into one column "catch".',
    _ONLY: "give it CVs of its own.",
    r'choose among them with the table\'s "only" \(.*? in `new`\)': "pass only those to fit",
    r", or state `columns: \{catch: catch\}` for this table": "",
    r'To read "Obs", state `columns: .*?` for this table': 'To read "Obs", pass it as "catch"',
    r'add `columns: \{(\w+): "[^`]*"\}` to this table': r'rename it "\1"',
    r"State the decimal mark: `.*?` for this table\.": "Convert the column from text to numbers.",
    r"Use one decimal mark throughout\.": "Convert the columns from text to numbers.",
    r"Add a first row that names the columns, with": "Name the columns, with",
    r"\bThe header has:": "Its columns are:",
    r"\bthe header has it twice": "two columns have this name",
    r"\b([Ll])eave the cell empty": r"\1eave it as NaN",
    r"\b(this|the|two) file(s?)\b": r"\1 table\2",
    r"is not a known key\b": "is not a known setting",
    r"the wrong file, a shifted column": "the wrong frame, a shifted column",
    r"Write keys here\.": "Pass a dict.",
}
_LINES = re.compile(
    r"(?:(?<=[,:.] )|(?<=on )|(?<=also )|(?<=more like )|(?<=as far as ))"
    r"(l|L(?=ines:))ine(s?:?) (\d+(?:, \d+)*)"
)


def reworded(text: str, phrases: Mapping[str, str]) -> str:
    """`phrases` are a function's own patterns and replacements, which go before the common ones."""
    for pattern, replacement in (*phrases.items(), *_PHRASES.items()):
        text = re.sub(pattern, replacement, text)
    return text


def with_rows(text: str, label: Callable[[int], str]) -> str:
    """Each line of a file that `text` names, as the label of a frame's row.

    >>> with_rows("catch, line 2: it is also on line 1.", lambda line: str(1989 + line))
    'catch, row 1991: it is also on row 1990.'
    """

    def rows(found: re.Match[str]) -> str:
        labels = ", ".join(label(int(line)) for line in found[3].split(", "))
        return f"{'Row' if found[1] == 'L' else 'row'}{found[2]} {labels}"

    return _LINES.sub(rows, text)
