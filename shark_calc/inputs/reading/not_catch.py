"""Columns and fleets that must not be added to the catch, told by their names and their values."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from shark_calc.inputs.reading import arithmetic
from shark_calc.inputs.reading.findings import (
    CATCH_WORDS,
    COUNT_WORDS,
    EFFORT_WORDS,
    ERROR_WORDS,
    LIMIT_WORDS,
    RATE_WORDS,
    Action,
    Finding,
    bookkeeping,
    is_region,
    listed,
    words,
)

_AN_ERROR = "the error of a series"
_TWICE = ", which would be counted twice"
# A fleet may be named "Charter boats", so these are plain only if the name holds nothing else.
_ALONE = {
    "effort": EFFORT_WORDS,
    "money": {"value", "cost"},
    "an index": {"index", "abundance", "ssb"},
    "a catch limit": {"tac", "acl"},
}
_FILLERS = {
    *COUNT_WORDS,
    "fishing",
    "fished",
    "at",
    "sea",
    "million",
    "millions",
    "catch",
    "landed",
}
_IN_FLEET_NAMES = {"vessels", "boats", "sets", "hauls"}
_GEARS = {"nets", "gillnets", "traps", "pots", "trawls", "seines", "shore"}
_SHARES = {"%", "percent", "percentage", "pct", "proportion", "fraction"}
_SHORT_ERRORS = {"cv", "se", "sd", "log", "var", "lower", "upper", "pse", "lci", "uci"}
_TOTALS = {"total", "totals", "tot", "totale", "sum", "all", "combined", "overall", "subtotal"}
_OF_EVERYTHING = {"grand", "catch", "catches", "gear", "gears", "fleet", "fleets", "areas", "of"}


def not_catch(values: pd.DataFrame, is_wide: bool) -> list[Finding]:
    """At most one finding for each column of `values`, which has a row for each year."""
    found = {finding.name: finding for finding in bookkeeping(values)}
    undated = values.drop(columns=[*found])
    for name in map(str, undated.columns):
        if finding := _by_name(name, undated, is_wide):
            found[name] = finding
    for search in (_derived, _sums, _named_totals, _coincidences):
        settled = [name for name, finding in found.items() if finding.action is not Action.WARN]
        for finding in search(values.drop(columns=settled)):
            if finding.name not in found or finding.action is not Action.WARN:
                found[finding.name] = finding
    return list(found.values())


def _by_name(name: str, values: pd.DataFrame, is_wide: bool) -> Finding | None:
    own, column = {*words(name)}, values[name].dropna()
    others = [{*words(str(other))} - CATCH_WORDS for other in values if other != name]

    def belongs(marks: set[str]) -> bool:
        """Whether the name is another column's and one of these words."""
        return bool(own & marks) and own - marks - _FILLERS - CATCH_WORDS in others

    def finding(seems: str, is_plain: object) -> Finding:
        return Finding(name, seems, Action.LEAVE_OUT if is_plain else Action.WARN)

    if own & RATE_WORDS or {"catch", "rate"} <= own or ("per" in own and own & CATCH_WORDS):
        return finding("a catch rate", not own & {"year", "from", "based"})
    if own & {"price", "prices", "revenue", "usd", "dollars", "$", "€"}:
        return finding("money", True)
    if "effort" in own:  # Discards may be estimated from it.
        return finding("effort", not own & {*CATCH_WORDS, "based", "from"})
    if own & _SHARES:
        return finding("a share", column.max() <= 100)
    if own & {"cumulative", "cumul", "cum", "cumsum", "running"}:
        return finding("a running total", column.is_monotonic_increasing)
    if own & (ERROR_WORDS | LIMIT_WORDS):
        return finding(_AN_ERROR, True)
    if not others or is_region(name, [str(other) for other in values]):
        return None
    if "cv" in own or belongs(_SHORT_ERRORS):  # But "Trawl CV" may be its catcher vessels.
        if "cv" in own and column.max() <= 2 and (own == {"cv"} or belongs({"cv"})):
            return finding(_AN_ERROR, True)
        is_twin = "cv" in own or any(own - _SHORT_ERRORS == {*words(str(n))} for n in values)
        return Finding(name, _AN_ERROR, Action.REFUSE if is_wide and is_twin else Action.WARN)
    if own and own <= _SHORT_ERRORS:
        return finding(_AN_ERROR, False)
    if own in ({"hooks"}, {"boats"}, {"vessels"}):  # Each is also a name for a fleet.
        return finding("effort", is_wide and not any(other & _GEARS for other in others))
    for seems, marks in _ALONE.items():
        if own & marks and (own <= marks | _FILLERS or belongs(marks - _IN_FLEET_NAMES)):
            return finding(seems, True)
        if own & marks and not own & {*_IN_FLEET_NAMES, *CATCH_WORDS, "line", "lines"}:
            return finding(seems, False)
    if own & {"mean", "average", "avg"}:
        return finding("a mean", own & {"weight", "wt", "length"} and not own & CATCH_WORDS)
    if own in ({"biomass"}, {"quota"}, {"survey"}) or own & {"temperature", "sst", "ratio"}:
        return finding("something other than catch", False)
    if own and own <= {"n", "no", "number", "numbers", "count", "of", "fish"}:
        return finding("a count, among weights", False)
    return None


def _derived(values: pd.DataFrame) -> Iterator[Finding]:
    for name, source in arithmetic.running_totals(values):
        source = listed([source]) if source in values else source
        yield Finding(name, f"the running total of {source}", Action.LEAVE_OUT)
    for name in arithmetic.shares(values):
        yield Finding(name, "a share", Action.LEAVE_OUT)


def _sums(values: pd.DataFrame) -> Iterator[Finding]:
    for name, found in arithmetic.find_sums(values).items():
        is_named = bool(_TOTALS.intersection(words(name)))
        seems = f"the sum of {listed(found.parts)}{_TWICE}"
        action = Action.REFUSE if found.is_proven or is_named else Action.WARN
        yield Finding(name, seems, action, is_beyond_doubt=found.is_proven and is_named)


def _named_totals(values: pd.DataFrame) -> Iterator[Finding]:
    """Totals of fleets that are not all there, or that do not quite add up."""
    for name, column in values.fillna(0).items():
        if not (own := {*words(str(name))}) & _TOTALS:
            continue
        others = values.drop(columns=name).fillna(0)
        shared = (column > 0) & (others > 0).any(axis=1)
        if not shared.any():  # A total may serve the years before the fleets.
            continue
        seems = f"the sum of the others{_TWICE}"
        if own <= _TOTALS | _OF_EVERYTHING:
            yield Finding(str(name), seems, Action.REFUSE)
        elif any(arithmetic.agrees(column, other) for _, other in others.items()):
            yield Finding(str(name), f"the total of one other column{_TWICE}", Action.REFUSE)
        else:
            # "Total landings" rightly stands beside "Discards" or "Total recreational".
            parts = [n for n in others if not {*words(str(n))} & {*_TOTALS, "discards", "bycatch"}]
            if parts and (column >= 0.9 * others[parts].sum(axis=1))[shared].all():
                yield Finding(str(name), seems, Action.WARN)


def _coincidences(values: pd.DataFrame) -> Iterator[Finding]:
    for a, b, c in arithmetic.products(values):
        seems = f'"{b}" times "{c}", as a catch is effort times its rate: two of them are not catch'
        yield Finding(a, seems, Action.WARN)
    varied = {str(n): tuple(c.fillna(0)) for n, c in values.items() if c.nunique() > 4}
    for one, other in combinations(varied, 2):
        if varied[one] == varied[other]:
            yield Finding(other, f'a copy of "{one}"', Action.WARN)
