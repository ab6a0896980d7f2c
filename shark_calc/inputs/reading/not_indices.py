"""Columns and series that must not be fitted as indices, told by their names and their values."""

import re
from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from shark_calc.inputs.reading import arithmetic
from shark_calc.inputs.reading.findings import (
    CATCH_WORDS,
    COUNT_WORDS,
    EFFORT_WORDS,
    ERROR_WORDS,
    INDEX_WORDS,
    LIMIT_WORDS,
    Action,
    Finding,
    bookkeeping,
    is_region,
    words,
)

AN_ERROR = "the error of a series"
_ADVICE = (
    "To weight an index by its errors, divide them by it and name the column after it, such as "
    '"Survey CV"; or, if they are on the log scale, name it "Survey se_log".'
)
_LOGS = {"log", "ln"}
_ERRORS = {
    *ERROR_WORDS,
    *_LOGS,
    "cv",
    "se",
    "sd",
    "sem",
    "pse",
    "var",
    "sigma",
    "std",
    "standard",
    "dev",
}
_LIMITS = {*LIMIT_WORDS, "quantile", "lower", "upper", "low", "high", "lo", "hi", "min", "max"}
_LIMITS |= {"lci", "uci", "ll", "ul", "lb", "ub", "ci", "cl", "conf", "limit", "bound"}
_SAMPLES = {*EFFORT_WORDS, "n", "nobs", "nsets", "sample", "samples", "size", "stations", "effort"}
_GENERIC = {*INDEX_WORDS, "est", "estimate", "mean", "median", "value", "fit", "obs", "of", "for"}
# Not "Q1" to "Q4", which are quarters, nor the 50% that is the estimate.
_QUANTILE = re.compile(
    r"(?<![^\W_])(?:(?!50)\d[\d.]* ?%|[qplux]?_?(?:0?\.?025|0?\.?975|2[._]5|97[._]5)"
    r"|[qplu]_?(?:0?\.?[09]5|[19]0|[27]5)|(?<=[a-z_][_ ])95)(?![^\W_])",
    re.IGNORECASE,
)


def not_indices(values: pd.DataFrame, is_wide: bool, with_cvs: Collection[str]) -> list[Finding]:
    """At most one finding for each column of `values`, which has a row for each year."""
    found = {finding.name: finding for finding in bookkeeping(values)}
    for search in (_other_quantities, _errors, _limits, _brackets, _logarithms):
        settled = [name for name, finding in found.items() if finding.action is not Action.WARN]
        for finding in search(values.drop(columns=settled), is_wide):
            if finding.name in with_cvs:  # Nobody gives the CV of an error or a limit.
                continue
            if finding.name not in found or finding.action is not Action.WARN:
                found[finding.name] = finding
    return list(found.values())


def error_column(name: str, indices: Collection[str]) -> tuple[str, str] | None:
    """The index whose errors this header names, and "cv" or "se_log", if both are plain.

    >>> error_column("LL_cv", ["LL_index", "PS_index"]), error_column("se_log", ["Survey"])
    (('LL_index', 'cv'), ('Survey', 'se_log'))
    """
    marks, owners = _words(name) & _ERRORS, _owners(name, _ERRORS, indices)
    is_log = marks & _LOGS and marks - _LOGS in ({"se"}, {"sd"}, {"std", "error"})
    if len(owners) != 1 or not (is_log or marks == {"cv"}):
        return None
    return owners[0], "se_log" if is_log else "cv"


def _words(name: str) -> set[str]:
    return {*words(_QUANTILE.sub(" quantile ", name) + " ")}


def _owners(name: str, marks: set[str], names: Collection[str]) -> list[str]:
    """The columns that this one may describe: all if it is "SE", and "A" if it is "A SE"."""
    own = _words(name)
    others = [other for other in names if other != name] if own & marks else []
    if exact := [other for other in others if _words(other) == own - marks != set()]:
        return exact
    if not (stem := own - marks - _GENERIC):
        return others
    return [other for other in others if _words(other) - _GENERIC == stem]


def _names(values: pd.DataFrame) -> list[str]:
    return [str(name) for name in values.columns]


def _other_quantities(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    for name in names if len(names) > 1 else ():
        own, column = _words(name), values[name].dropna()
        if own & {*INDEX_WORDS, "per", "unit"} - {"survey"} or is_region(name, names):
            if "nominal" in own and any("nominal" not in _words(other) for other in names):
                yield Finding(name, "a nominal rate, beside its standardized index", Action.WARN)
        elif own & CATCH_WORDS - {"bycatch"}:
            is_plain = is_wide and own <= {*CATCH_WORDS, "total"}
            yield Finding(name, "a catch", Action.LEAVE_OUT if is_plain else Action.WARN)
        elif "effort" in own:
            is_plain = len(own) < 3  # Not "Low effort area".
            yield Finding(name, "effort", Action.LEAVE_OUT if is_plain else Action.WARN)
        elif own & _SAMPLES and _owners(name, {*_SAMPLES, *COUNT_WORDS, "pos", "positive"}, names):
            # "N" may also be an estimate of abundance.
            is_plain = (column % 1 == 0).all() and (own & _SAMPLES != {"n"} or column.max() < 5000)
            yield Finding(name, "a sample size", Action.LEAVE_OUT if is_plain else Action.WARN)
        elif own & {"ppos", "positive", "pos"} and column.max() <= 100:
            yield Finding(name, "the share of positive sets", Action.WARN)


def _errors(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    for name in names:
        own, owners = _words(name), _owners(name, _ERRORS, names)
        marks = own & _ERRORS
        if marks == {"cv"} and not owners and not is_wide:  # It may stand for catcher vessels.
            yield Finding(name, AN_ERROR, Action.WARN)
        elif marks & {*ERROR_WORDS, "cv"} or (marks & _LOGS and marks - _LOGS) or "dev" in marks:
            yield Finding(name, AN_ERROR, Action.REFUSE, _ADVICE)
        elif owners and marks - _LOGS and not is_region(name, names):
            smaller = ((values[name] < values[owner])[values[name].notna()] for owner in owners)
            is_twin = is_wide and (own == marks or own - marks in map(_words, owners))
            # "Std" may also mean standardized.
            is_plain = not marks <= {"std", "standard"} and (
                is_twin or any(years.mean() >= 0.8 for years in smaller)
            )
            yield Finding(name, AN_ERROR, Action.REFUSE if is_plain else Action.WARN, _ADVICE)


def _limits(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    plain = [name for name in names if _words(name) & LIMIT_WORDS]
    named = [name for name in names if name in plain or _owners(name, _LIMITS, names)]
    estimates = [name for name in names if name not in named or _words(name) == {"ll"}]

    def side(name: str, owner: str) -> int:
        """-1 if the column is never above its owner, 1 if never below, and otherwise 0."""
        signs = {*np.sign((values[name] - values[owner]).dropna())} - {0}
        return int(signs.pop()) if len(signs) == 1 else 0

    for name in named:
        own = _words(name)
        is_firm = name in plain or bool(own & {"quantile", "ci", "conf", "limit", "bound"})
        for owner in _owners(name, _LIMITS, estimates) or estimates * (name in plain):
            mates = (mate for mate in named if side(mate, owner) == -side(name, owner))
            if side(name, owner) and (is_firm or any(mates)):
                yield Finding(name, f'a limit of "{owner}"', Action.LEAVE_OUT)
                break
        else:
            if name in plain or (is_firm and not estimates):
                yield Finding(name, "a limit of a series", Action.REFUSE)
            elif is_firm or own & {"lower", "upper"}:
                yield Finding(name, "a limit of a series", Action.WARN)


def _brackets(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    for lower, middle, upper, is_symmetric in arithmetic.brackets(values):
        if is_symmetric and _words(middle) & {"average", "combined", "composite", "avg"}:
            yield Finding(middle, f'the mean of "{lower}" and "{upper}"', Action.WARN)
            continue
        for name in (lower, upper):
            action = Action.LEAVE_OUT if is_symmetric else Action.WARN
            yield Finding(name, f'a limit of "{middle}"', action)


def _logarithms(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    for name in names:
        for owner in _owners(name, _LOGS, names):
            logs = np.log(values[owner].where(values[owner] > 0))
            if arithmetic.agrees(values[name], logs, 0.02):
                yield Finding(name, f'the logarithm of "{owner}"', Action.LEAVE_OUT)
            elif _words(name) - _LOGS == _words(owner):
                yield Finding(name, f'the logarithm of "{owner}"', Action.WARN)
