"""Columns and series that must not be fitted as indices, told by their names and their values."""

from collections.abc import Collection, Iterator
from functools import partial

import numpy as np
import pandas as pd

from shark_calc.inputs.reading import arithmetic
from shark_calc.inputs.reading.findings import AN_ERROR, Action, Finding, Search, strongest_findings
from shark_calc.inputs.reading.limits import named_limits
from shark_calc.inputs.reading.vocabulary import (
    CATCH_WORDS,
    COUNT_WORDS,
    EFFORT_WORDS,
    ERROR_WORDS,
    INDEX_WORDS,
    described_columns,
    is_region,
    words,
)

_ADVICE = (
    "To weight an index by its errors, divide them by it and name the column after it, such as "
    '"Survey CV"; or, if they are on the log scale, name it "Survey se_log".'
)
_LOGS = {"log", "ln"}
_CERTAIN_ERRORS = {*ERROR_WORDS, "cv", "rse"}
_SHORT_ERRORS = {"se", "sd", "sem", "pse", "var", "sigma", "dev"}
_ERRORS = {*_CERTAIN_ERRORS, *_SHORT_ERRORS, *_LOGS, "std", "standard"}
_SAMPLES = {*EFFORT_WORDS, "n", "nobs", "observations", "sample", "samples", "size", "stations"}
_ENVIRONMENT = {"sst", "temperature", "salinity", "chlorophyll", "oxygen"}
_USUAL_CV = 0.8  # An index scaled to a mean of 1 has a median above this; few CVs do.


def not_indices(values: pd.DataFrame, is_wide: bool, with_cvs: Collection[str]) -> list[Finding]:
    """At most one finding for each column of `values`, which has a row for each year."""

    def unweighted(search: Search, rest: pd.DataFrame) -> list[Finding]:
        """Nobody gives the CV of an error or a limit."""
        return [finding for finding in search(rest) if finding.name not in with_cvs]

    by_name = (partial(search, is_wide=is_wide) for search in (_other_quantities, _errors))
    searches: list[Search] = [*by_name, named_limits, _brackets, _logarithms]
    return strongest_findings(values, (partial(unweighted, search) for search in searches))


def error_column(name: str, indices: Collection[str]) -> tuple[str, str] | None:
    """The index whose errors this header names, and "cv" or "se_log", if both are plain.

    >>> error_column("LL_cv", ["LL_index", "PS_index"]), error_column("se_log", ["Survey"])
    (('LL_index', 'cv'), ('Survey', 'se_log'))
    """
    marks, described = _words(name) & _ERRORS, described_columns(name, _ERRORS, indices)
    is_log = marks & _LOGS and marks - _LOGS in ({"se"}, {"sd"}, {"std", "error"})
    if len(described) != 1 or not (is_log or marks == {"cv"}):
        return None
    return described[0], "se_log" if is_log else "cv"


def _words(name: str) -> set[str]:
    return {*words(name)}


def _names(values: pd.DataFrame) -> list[str]:
    return [str(name) for name in values.columns]


def _other_quantities(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    if len(names) < 2:
        return
    for name in names:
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
        elif own & _SAMPLES and described_columns(
            name, {*_SAMPLES, *COUNT_WORDS, "pos", "positive"}, names
        ):
            # "N" may also be an estimate of abundance, and "Hooks" an index among others like it.
            is_whole = (values.fillna(0) % 1 == 0).all()
            is_plain = is_whole[name] and (own & _SAMPLES != {"n"} or column.max() < 5000)
            is_plain &= not (own <= {"n", "hooks", "boats", "vessels"} and is_whole.all())
            yield Finding(name, "a sample size", Action.LEAVE_OUT if is_plain else Action.WARN)
        elif own & {"ppos", "positive", "pos"} and column.max() <= 100:
            yield Finding(name, "the share of positive sets", Action.WARN)
        elif own & _ENVIRONMENT or own - {"mean"} in ({"depth"}, {"temp"}):
            yield Finding(name, "a measure of the environment", Action.WARN)


def _errors(values: pd.DataFrame, is_wide: bool) -> Iterator[Finding]:
    names = _names(values)
    for position, name in enumerate(names):
        marks, described = _words(name) & _ERRORS, described_columns(name, _ERRORS, names)
        if marks == {"cv"} and not described and not is_wide:  # It may stand for catcher vessels.
            is_certain = False
        elif marks & _CERTAIN_ERRORS or (marks & _LOGS and marks & _SHORT_ERRORS):
            is_certain = bool(described) or _may_be_error(name, names, values)
        elif described and marks - _LOGS and not is_region(name, names):
            # "SE" may be a place, and "std" standardized. An error follows its index.
            earlier = [other for other in described if other in names[:position]]
            is_certain = bool(marks & _SHORT_ERRORS and earlier) and (
                bool(marks & {"var", "pse"}) or _may_be_error(name, earlier, values)
            )
        else:
            continue
        yield Finding(name, AN_ERROR, Action.REFUSE if is_certain else Action.WARN, _ADVICE)


def _may_be_error(name: str, indices: list[str], values: pd.DataFrame) -> bool:
    """Whether the column is as small as a CV, or mostly smaller than one of the indices."""
    column = values[name].dropna()
    gaps = ((values[name] - values[index]).dropna() for index in indices)
    return column.median() < _USUAL_CV or any((gap < 0).mean() >= 0.8 for gap in gaps)


def _brackets(values: pd.DataFrame) -> Iterator[Finding]:
    for lower, middle, upper, is_symmetric in arithmetic.brackets(values):
        if is_symmetric and _words(middle) & {"average", "combined", "composite", "avg"}:
            yield Finding(middle, f'the mean of "{lower}" and "{upper}"', Action.WARN)
            continue
        for name in (lower, upper):
            action = Action.LEAVE_OUT if is_symmetric else Action.WARN
            yield Finding(name, f'a limit of "{middle}"', action)


def _logarithms(values: pd.DataFrame) -> Iterator[Finding]:
    names = _names(values)
    for name in names:
        for column in described_columns(name, _LOGS, names):
            logs = np.log(values[column].where(values[column] > 0))
            if arithmetic.agrees(values[name], logs, 0.02):
                yield Finding(name, f'the logarithm of "{column}"', Action.LEAVE_OUT)
            elif _words(name) - _LOGS == _words(column):
                yield Finding(name, f'the logarithm of "{column}"', Action.WARN)
