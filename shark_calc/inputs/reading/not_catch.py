"""Columns and fleets that must not be added to the catch, told by their names and their values."""

from collections.abc import Iterator
from itertools import combinations, permutations

import pandas as pd

from shark_calc.inputs.reading import arithmetic
from shark_calc.inputs.reading.catch_names import is_the_catch, names_a_catch, other_quantities
from shark_calc.inputs.reading.findings import Action, Finding, listed, strongest_findings
from shark_calc.inputs.reading.headers import split_unit
from shark_calc.inputs.reading.limits import named_limits
from shark_calc.inputs.reading.vocabulary import words

UNEXPLAINED = "something other than catch, since it dwarfs"
_TWICE = ", which would be counted twice"
_TOTALS = {"total", "sum", "all", "overall", "subtotal"}
_MAYBE_TOTALS = {*_TOTALS, "combined"}  # "Combined gears" is also a class of vessel.
_OF_EVERYTHING = {"grand", "general", "catch", "catches", "gear", "gears", "fleet", "fleets"}
_OF_EVERYTHING |= {"areas", "of"}
_MEASURES = {"t", "mt", "tonnes", "tons", "metric", "kg", "kilograms", "lb", "lbs", "pounds"}
_MEASURES |= {"dressed", "whole", "round", "gutted", "dw", "ww", "weight", "wt"}
_MEASURES |= {"number", "numbers", "fish", "thousands"}
# Pounds in a kilogram, a short ton and a tonne, and metric steps, each with its relative tolerance.
# Only the first could be two fleets' shares, so it must be met closely.
_UNIT_FACTORS = {2.20462: 5e-4, 2000: 0.01, 2204.62: 0.01, 1e3: 0.01, 1e6: 0.01}


def not_catch(values: pd.DataFrame) -> list[Finding]:
    """At most one finding for each column of `values`, which has a row for each year."""
    searches = (named_limits, other_quantities, _derived, _conversions, _sums, _named_totals)
    return strongest_findings(values, (*searches, _coincidences, _far_above_catch))


def _derived(values: pd.DataFrame) -> Iterator[Finding]:
    for name, source in arithmetic.running_totals(values):
        source = listed([source]) if source in values else source
        yield Finding(name, f"the running total of {source}", Action.LEAVE_OUT)
    for name in arithmetic.shares(values):
        yield Finding(name, "a share", Action.LEAVE_OUT)


def _conversions(values: pd.DataFrame) -> Iterator[Finding]:
    """One catch in two units. Fleets in fixed shares are proportional too, so that is no proof."""
    columns = {str(name): column.fillna(0).to_numpy() for name, column in values.items()}
    units = {name: split_unit(name)[1] for name in columns}
    stems = {name: {*words(name)} - _MEASURES for name in columns}
    for one, other in permutations(columns, 2):
        both = (columns[one] > 0) & (columns[other] > 0)
        if not both.any() or (factor := columns[one][both].sum() / columns[other][both].sum()) <= 1:
            continue
        differ = (words(one), units[one]) != (words(other), units[other])
        are_named = differ and stems[one] == stems[other]
        # "Line (t)" and "Net (kg)" may be two equal fleets.
        is_known = not (units[one] and units[other]) and any(
            abs(factor / known - 1) < tolerance for known, tolerance in _UNIT_FACTORS.items()
        )
        seems = f'"{other}" in another unit{_TWICE}'
        if (are_named or is_known) and arithmetic.is_multiple(values[one], values[other], factor):
            yield Finding(one, seems, Action.REFUSE, "Keep the one in the stock's unit.")
        elif are_named:
            yield Finding(one, seems, Action.WARN)


def _sums(values: pd.DataFrame) -> Iterator[Finding]:
    for name, found in arithmetic.find_sums(values).items():
        is_named = bool(_MAYBE_TOTALS.intersection(words(name)))
        seems = f"the sum of {listed(found.parts)}{_TWICE}"
        action = Action.REFUSE if found.is_proven or is_named else Action.WARN
        yield Finding(name, seems, action, is_beyond_doubt=found.is_proven and is_named)


def _named_totals(values: pd.DataFrame) -> Iterator[Finding]:
    """Totals of fleets that are not all there, or that do not quite add up."""
    for name, column in values.fillna(0).items():
        if not (own := {*words(str(name))}) & _MAYBE_TOTALS:
            continue
        others = values.drop(columns=name).fillna(0)
        shared = (column > 0) & (others > 0).any(axis=1)
        if not shared.any():  # A total may serve the years before the fleets.
            continue
        seems = f"the sum of the others{_TWICE}"
        # "Total landings" rightly stands beside "Discards" or "Total recreational".
        parts = [n for n in others if not {*words(str(n))} & {*_TOTALS, "discards", "bycatch"}]
        if own <= _TOTALS | _OF_EVERYTHING:
            is_largest = (column >= others.max(axis=1))[shared].mean() >= 0.8
            yield Finding(str(name), seems, Action.REFUSE if is_largest else Action.WARN)
        elif any(arithmetic.agrees(column, other) for _, other in others.items()):
            yield Finding(str(name), f"the total of one other column{_TWICE}", Action.REFUSE)
        elif parts and (column >= 0.9 * others[parts].sum(axis=1))[shared].all():
            yield Finding(str(name), seems, Action.WARN)


def _coincidences(values: pd.DataFrame) -> Iterator[Finding]:
    for a, b, c in arithmetic.products(values):
        seems = f'"{b}" times "{c}", as a catch is effort times its rate: two of them are not catch'
        yield Finding(a, seems, Action.WARN)
    for lower, middle, upper, is_symmetric in arithmetic.brackets(values):
        if is_symmetric:  # So are fleets in fixed shares of 20%, 30% and 40%.
            yield from (Finding(n, f'a limit of "{middle}"', Action.WARN) for n in (lower, upper))
    varied = {str(n): tuple(c.fillna(0)) for n, c in values.items() if c.nunique() > 4}
    for one, other in combinations(varied, 2):
        if varied[one] == varied[other]:
            yield Finding(other, f'a copy of "{one}"', Action.WARN)


def _far_above_catch(values: pd.DataFrame) -> Iterator[Finding]:
    """No list of names is complete, so this doubts whatever would swamp the named catch."""
    names = [str(name) for name in values]
    for catch in [name for name in names if is_the_catch(name)][:1]:
        for name in names:
            if not names_a_catch(name) and arithmetic.is_over_twice(values[name], values[catch]):
                yield Finding(name, f'{UNEXPLAINED} "{catch}"', Action.WARN)
