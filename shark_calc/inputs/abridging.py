"""A report of bad input that stays readable when one mistake spoils hundreds of cells."""

import re
from collections.abc import Iterable

from shark_calc.inputs.problems import InputError, Problem

_SHOWN_OF_A_KIND = 5
_VALUES = re.compile(r'"[^"]*"|-?\d[\d.]*')


def abridged(problems: Iterable[Problem]) -> str:
    """The first few rows that have each fault in each file, and the number of the rest."""
    kinds: dict[tuple[str, str], list[Problem]] = {}
    shown = []
    for problem in problems:
        alike = []
        if problem.line and not problem.key:
            alike = kinds.setdefault((problem.file, _VALUES.sub("", problem.message)), [])
        alike.append(problem)
        if len(alike) <= _SHOWN_OF_A_KIND:
            shown.append(problem)
    for alike in kinds.values():
        if rest := alike[_SHOWN_OF_A_KIND:]:
            last = max(problem.line or 0 for problem in rest)
            message = f"{len(rest):,} more like line {alike[0].line}, as far as line {last}."
            remedy = "Look for one cause: the wrong file, a shifted column or a mark for no value."
            shown.insert(
                shown.index(alike[_SHOWN_OF_A_KIND - 1]) + 1, Problem(rest[0].file, message, remedy)
            )
    return str(InputError(shown))
