"""What a column's name says that it holds, in a table of catch.

A column is left out if its name can mean nothing else, or if the name is ambiguous but the values
and the other columns agree. An ambiguous name alone draws a warning.
"""

import re
from collections.abc import Iterator

import pandas as pd

from shark_calc.inputs.reading.arithmetic import is_over_twice
from shark_calc.inputs.reading.findings import AN_ERROR, Action, Finding
from shark_calc.inputs.reading.headers import split_unit
from shark_calc.inputs.reading.vocabulary import (
    CATCH_WORDS,
    COUNT_WORDS,
    EFFORT_WORDS,
    ERROR_WORDS,
    RATE_WORDS,
    described_columns,
    is_region,
    words,
)

_FLEETS_OR_EFFORT = {"hooks", "boats", "vessels", "sets", "hauls"}
_COUNTS = {*COUNT_WORDS - {"total"}, "million", "millions", "fished", "observed", "deployed"}
_QUALIFIERS = {*_COUNTS, "total", "fishing", "at", "sea", "kw", "trawled", "mean", "average"}
_MONEY_QUALIFIERS = {"catch", "landed", "landings", "ex", "vessel", "eur", "gbp", "per"}
# What it is, the words that name it, and the other words that such a name may hold.
_QUANTITIES = (
    ("effort", EFFORT_WORDS - _FLEETS_OR_EFFORT, {*_QUALIFIERS, "vessel", "boat", "angler"}),
    ("money", {"value", "cost", "price", "prices"}, _QUALIFIERS | _MONEY_QUALIFIERS),
    ("an index", {"index", "abundance", "ssb"}, _QUALIFIERS),
    ("a catch limit", {"tac", "acl"}, {"agreed"}),
    (AN_ERROR, ERROR_WORDS, {"std", "standard", "log", "of"}),
)
_PER_EFFORT = re.compile(
    r"\bcatch rate\b|\w per (\d+ )?(unit|effort|hook|trip|set|haul|tow|day|hour|vessel|boat)s?\b"
)
_SHARES = {"%", "percent", "percentage", "pct", "proportion", "fraction"}
_SHORT_ERRORS = {"cv", "se", "sd", "log", "var", "pse", "rse"}
_FISH = {"numbers", "count", "individuals", "fish", "sharks", "animals"}
_FLEET_WORDS = re.compile(
    r"line|net|trawl|seine|trap|pot|hook|gear|fleet|commercial|recreational|artisanal|industrial"
    r"|sport|charter|other|unreported|release|\b(ll|gn|ps|rec|iuu)\b"
)


def is_the_catch(name: str) -> bool:
    """Whether the name claims the main catch, which no fleet beside it should dwarf.

    >>> is_the_catch("Total landings"), is_the_catch("Discards"), is_the_catch("Other landings")
    (True, False, False)
    """
    own = {*words(name)} - {"total", "reported", "nominal"}
    mains = {"catch", "catches", "landings", "removals", "weight", "tonnes"}
    return bool(own) and own <= mains


def names_a_catch(name: str) -> bool:
    """Whether the name has a word for catch, a gear, a sector or a unit of catch."""
    own = words(name)
    return bool(CATCH_WORDS & {*own} or split_unit(name)[1] or _FLEET_WORDS.search(" ".join(own)))


def other_quantities(values: pd.DataFrame) -> Iterator[Finding]:
    names = [str(name) for name in values]
    for name in names:
        found = _by_telling_word(name, values[name].dropna())
        if not found and len(names) > 1 and not is_region(name, names):
            found = _by_whole_name(name, names) or _by_short_name(name, values)
        if found:
            yield found


def _finding(name: str, seems: str, is_certain: object) -> Finding:
    return Finding(name, seems, Action.LEAVE_OUT if is_certain else Action.WARN)


def _by_telling_word(name: str, column: pd.Series) -> Finding | None:
    """Words that tell wherever they stand, unless a catch was estimated from what they name."""
    spelt = words(name)
    own = {*spelt}
    is_source = own & {"from", "based", "raised", "discards", "bycatch"}
    if own & RATE_WORDS or _PER_EFFORT.search(" ".join(spelt)):
        return _finding(name, "a catch rate", not is_source or "per" in own)
    if own & {"revenue", "usd", "dollars", "euros", "$", "€", "£"}:
        return _finding(name, "money", spelt.count("$") < 2)  # Two may be mathematics.
    if "effort" in own:
        return _finding(name, "effort", not is_source and not own & CATCH_WORDS)
    if own & _SHARES:
        return _finding(name, "a share", column.max() <= 100 and {spelt[0], spelt[-1]} & _SHARES)
    if own & {"cumulative", "cumul", "cum", "cumsum", "running"}:
        return _finding(name, "a running total", column.is_monotonic_increasing)
    return None


def _by_whole_name(name: str, names: list[str]) -> Finding | None:
    """Words that tell only alone, or with another column's name: "Price" but not "Price Inlet"."""
    own = {*words(name)}
    for seems, marks, qualifiers in _QUANTITIES:
        if own & marks and described_columns(name, marks | qualifiers, names):
            # "TAC landings" are catch, but "Landings value" and "Landings error" are not.
            return _finding(name, seems, seems in ("money", AN_ERROR) or not own & CATCH_WORDS)
        if own & marks and not own & CATCH_WORDS:
            return _finding(name, seems, False)
    if own & {"mean", "average", "avg"}:
        is_size = own & {"weight", "wt", "length"} and not own & CATCH_WORDS
        return _finding(name, "a mean", is_size)
    if own in ({"biomass"}, {"quota"}, {"survey"}) or own & {"temperature", "sst", "ratio"}:
        return _finding(name, "something other than catch", False)
    return None


def _by_short_name(name: str, values: pd.DataFrame) -> Finding | None:
    """Names that fleets and places have too, such as "SE", "NO" and "Hooks"."""
    own, names = {*words(name)}, [str(other) for other in values]
    if described := described_columns(name, _SHORT_ERRORS, names):
        if "cv" in own and values[name].max() <= 2:
            return _finding(name, AN_ERROR, True)
        is_of_catch = all({*words(other)} <= {*CATCH_WORDS, "total"} for other in described)
        return Finding(name, AN_ERROR, Action.REFUSE if is_of_catch else Action.WARN)
    if "cv" in own:
        return _finding(name, AN_ERROR, False)
    if own & CATCH_WORDS or split_unit(name)[1] in ("t", "kg", "lb"):
        return None
    if own & _FLEETS_OR_EFFORT:
        return _fleet_or_effort(name, values)
    if own and own <= {*COUNT_WORDS, *_FISH} - {"total"}:
        return _finding(name, "a count, among weights", _exceeds_its_catch(name, values))
    return None


def _fleet_or_effort(name: str, values: pd.DataFrame) -> Finding | None:
    own, names = {*words(name)}, [str(other) for other in values]
    # "Hooks (1000)" is effort, but not beside "Nets (1000)".
    fleets = [words(other) for other in names if not EFFORT_WORDS.intersection(words(other))]
    is_counted = own.intersection(_COUNTS).difference(*fleets)
    if described_columns(name, _FLEETS_OR_EFFORT | _QUALIFIERS, names):
        return _finding(name, "effort", is_counted or _exceeds_its_catch(name, values))
    if is_counted or ("hooks" in own and not own & {"line", "lines"}):
        return _finding(name, "effort", False)
    return None


def _exceeds_its_catch(name: str, values: pd.DataFrame) -> bool:
    """As "Hooks" may far exceed "Landings", and "Longline hooks" "Longline"."""
    fleet = {*words(name)} - {"hooks"}
    return any(
        is_over_twice(values[name], column)
        for other, column in values.drop(columns=name).items()
        if is_the_catch(str(other)) or {*words(str(other))} == fleet
    )
