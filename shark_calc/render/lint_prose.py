"""Finds results that were typed into prose, where they would go stale.

Run as `python -m shark_calc.render.lint_prose [DIR]`.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from shark_calc.errors import SharkCalcError
from shark_calc.render.book import read_book
from shark_calc.render.source import CodeCell, Source

_ITEM = r"[A-Z]?\d+(?:\.\d+)*[a-z]?"
_NOT_A_RESULT = re.compile(
    "|".join(
        (
            r"`[^`]*`",
            r"\$\$.*?\$\$|\$[^$]*\$",
            r"\{[#.][^}]*\}|<!--.*?-->|\]\([^)]*\)",
            rf"\b(?:table|figure|section|equation)s? {_ITEM}(?:(?:, | and | to |[-–]){_ITEM})*",
            r"\b\d+% (?:confidence |credible |probability |posterior )?(?:interval|limit|band)",
            r"\b(?:50|95)% (?:matur|select)",
        )
    ),
    re.IGNORECASE | re.DOTALL,
)
_RESULT = re.compile(r"\d[\d,]*\.\d+|\d+ ?(?:%|percent|million)|\d+(?:,\d{3})+|\d{5,}")


def typed_results(source: Source) -> Iterator[str]:
    """Each decimal, percentage or large number in a chapter's prose or captions, with its place."""
    in_equation = False
    for piece in source.pieces:
        if isinstance(piece, CodeCell):
            text = " ".join(str(piece.options.get(key, "")) for key in ("fig-cap", "tbl-cap"))
        else:
            turns = piece.text.count("$$") % 2 == 1
            text = "" if piece.verbatim or in_equation or turns else piece.text
            in_equation ^= turns and not piece.verbatim
        for number in _RESULT.findall(_NOT_A_RESULT.sub(" ", text)):
            yield f'{piece.place}: "{number}" is typed in.'


def main(directory: str = ".") -> int:
    try:
        chapters = read_book(Path(directory)).chapters
    except SharkCalcError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    if found := [line for chapter in chapters for line in typed_results(chapter.source)]:
        remedy = "Take each from report.value(), report.published() or the settings."
        print(*found, remedy, sep="\n", file=sys.stderr)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
