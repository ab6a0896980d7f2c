"""What a column or series seems to be, if not a catch or an index, and what follows from that."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

import pandas as pd

from shark_calc.inputs.reading.headers import split_unit

CATCH_WORDS = {"catch", "catches", "landings", "landed", "discards", "bycatch", "removals"}
RATE_WORDS = {"cpue", "lpue", "dpue", "npue", "wpue"}
INDEX_WORDS = {*RATE_WORDS, "index", "survey", "abundance", "biomass", "density", "rate"}
EFFORT_WORDS = {"hooks", "trips", "sets", "hauls", "tows", "days", "hours", "vessels", "boats"}
COUNT_WORDS = {"n", "no", "nb", "num", "number", "of", "total", "thousand", "thousands", "1000"}
# These mean an error or a limit wherever they stand in a name. "SE" and "LCI" may be places.
ERROR_WORDS = {"stderr", "stdev", "stddev", "error", "err", "deviation", "variance"}
LIMIT_WORDS = {"lwr", "upr", "lcl", "ucl"}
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


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """A name's words, in lower case and without its unit of catch.

    >>> words("LonglineEffort (t)"), words("Std. Error"), words("LL %"), words("dead at 20%")
    (('longline', 'effort'), ('std', 'error'), ('ll', '%'), ('dead', 'at', '20%'))
    """
    text = unicodedata.normalize("NFKC", split_unit(name)[0])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    return tuple(re.findall(r"\d[\d.]* ?%|[^\W_]+|[%$€]", text))


def is_region(name: str, names: Collection[str]) -> bool:
    """Whether "SE" or "N" stands beside other points of the compass."""
    own = {*words(name)}
    points = {"ne", "nw", "sw"} if "se" in own else {"s", "south"} if "n" in own else set()
    return bool(points) and any(points.intersection(words(other)) for other in names)


def bookkeeping(values: pd.DataFrame) -> Iterator[Finding]:
    """Columns that date or number the rows."""
    for name, column in values.items() if len(values.columns) > 1 else ():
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
