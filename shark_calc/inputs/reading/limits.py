"""Columns that are the lower and upper limits of a catch or an index."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np
import pandas as pd

from shark_calc.inputs.reading import arithmetic
from shark_calc.inputs.reading.findings import Action, Finding
from shark_calc.inputs.reading.vocabulary import GENERIC_WORDS, described_columns, words

_UPPER_OF = {"lower": "upper", "low": "high", "lo": "hi", "min": "max", "inf": "sup"}
_UPPER_OF |= {"minimum": "maximum", "lwr": "upr"}
_UPPER_OF |= {f"l{rest}": f"u{rest}" for rest in ("", "l", "b", "q", "ci", "cl")}
# These mean a limit, unless the name has a place in it. "HI", "LL" and "LCI" are places or gears.
_CERTAIN = {"lwr", "upr", "lcl", "ucl", "limit", "bound"}
_FIRM = {*_CERTAIN, "quantile", "conf", "ci", "min", "max", "lci", "uci"}  # If in a pair.
_LIKELY = {*_FIRM, "lower", "upper", "low", "high", "95"}
_MARKS = {*_LIKELY, *_UPPER_OF, *_UPPER_OF.values(), "cl", "90", "80"}


def named_limits(values: pd.DataFrame) -> Iterator[Finding]:
    """A name is not enough: a column is left out only if it lies on one side of its series."""
    names = [str(name) for name in values]
    marked = [name for name in names if _MARKS.intersection(words(name))]
    paired = set()
    for lower, upper in permutations(marked, 2):
        if _as_upper(lower) == _as_upper(upper) and (found := _bracketed(lower, upper, values)):
            series, action = found
            yield from (Finding(name, f'a limit of "{series}"', action) for name in (lower, upper))
            paired |= {lower, upper}
    for name in (name for name in marked if name not in paired):
        own, described = {*words(name)}, described_columns(name, _MARKS, names)
        is_certain = bool(own & _CERTAIN) or ("quantile" in own and len(own & _MARKS) > 1)
        estimates = [other for other in described if not _LIKELY.intersection(words(other))]
        if bounded := [other for other in estimates if is_certain and _side(values, name, other)]:
            yield Finding(name, f'a limit of "{bounded[0]}"', Action.LEAVE_OUT)
        elif is_certain and (described or own <= _MARKS):
            yield Finding(name, "a limit of a series", Action.REFUSE)
        elif is_certain or (own & _LIKELY and described):
            yield Finding(name, "a limit of a series", Action.WARN)


def _as_upper(name: str) -> list[str]:
    return [_UPPER_OF.get(word, word) for word in words(name)]


def _bracketed(lower: str, upper: str, values: pd.DataFrame) -> tuple[str, Action] | None:
    """The series that lies between two columns that are named as a pair, and what to do."""
    own = words(lower)
    names = [str(name) for name in values if name not in (lower, upper)]
    described = described_columns(lower, _MARKS, names)
    if not (described or _CERTAIN.intersection(own)):
        return None
    between = [
        series
        for series in described or names
        if (_side(values, lower, series), _side(values, upper, series)) == (-1, 1)
    ]
    for series in between:
        # "Upper" and "Lower" beside "Estimate" are its limits, but beside "Middle" may be places.
        is_estimate = {*words(series)} <= GENERIC_WORDS - {"survey"} | {"total", "discards"}
        is_named = described and (is_estimate or _FIRM.intersection(own) or own[0] not in _MARKS)
        if is_named or arithmetic.widen_together(values[[lower, series, upper]]):
            return series, Action.LEAVE_OUT
    return (between[0], Action.WARN) if between else None


def _side(values: pd.DataFrame, name: str, series: str) -> int:
    """-1 if the column is never above the series, 1 if never below, and otherwise 0."""
    signs = {*np.sign((values[name] - values[series]).dropna())} - {0}
    return int(signs.pop()) if len(signs) == 1 else 0
