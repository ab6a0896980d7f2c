"""What a column or series seems to be, if not a catch or an index, and what follows from that."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

import pandas as pd

AN_ERROR = "the error of a series"
_TIMES = ("month", "season", "seas", "quarter", "time", "date")
_ROW_NUMBERS = re.compile(r"(?i)x|id|row|no|unnamed: 0|\.\.\.1|#")


class Action(Enum):
    REFUSE = auto()
    LEAVE_OUT = auto()
    WARN = auto()


@dataclass(frozen=True)
class Finding:
    """`seems` completes "this looks like". Naming the series in `only` overrules a finding."""

    name: str
    seems: str
    action: Action
    advice: str = ""
    is_beyond_doubt: bool = False


Search = Callable[[pd.DataFrame], Iterable[Finding]]


def strongest_findings(values: pd.DataFrame, searches: Iterable[Search]) -> list[Finding]:
    """At most one for each column. A search sees only the columns that are still to be read."""
    found: dict[str, Finding] = {}
    for search in (_bookkeeping, *searches):
        settled = [name for name, finding in found.items() if finding.action is not Action.WARN]
        for finding in search(values.drop(columns=settled)):
            if finding.name not in found or finding.action is not Action.WARN:
                found[finding.name] = finding
    return list(found.values())


def _bookkeeping(values: pd.DataFrame) -> Iterator[Finding]:
    """Columns that date or number the rows."""
    if len(values.columns) < 2:
        return
    for name, column in values.items():
        dates = len(column) > 2 and (abs(column - values.index) <= 1).all()
        counts = len(column) > 1 and (column.diff().iloc[1:].abs() == 1).all()
        if dates or str(name).casefold() in _TIMES:
            yield Finding(str(name), "a date", Action.LEAVE_OUT)
        elif counts and _ROW_NUMBERS.fullmatch(str(name)):
            yield Finding(str(name), "the rows' numbers", Action.LEAVE_OUT)


def listed(names: Collection[str]) -> str:
    """Names for a sentence.

    >>> listed(["Line"]), listed(["Line", "Net", "Trap"])
    ('"Line"', '"Line", "Net" and "Trap"')
    """
    *firsts, last = (f'"{name}"' for name in names)
    if len(firsts) > 6:
        firsts, last = firsts[:5], f"{len(firsts) - 4} more"
    return f"{', '.join(firsts)} and {last}" if firsts else last
