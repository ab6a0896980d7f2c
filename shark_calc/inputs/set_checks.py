"""What a survey's records show to be wrong, or doubtful, before any model is fitted."""

from collections.abc import Iterable, Iterator

import pandas as pd

from shark_calc.fisheries.standardization.delta import Method
from shark_calc.fisheries.standardization.size import AS_RANDOM, why_too_large
from shark_calc.inputs.problems import InputError, Problem, Warn
from shark_calc.inputs.set_columns import SetColumns
from shark_calc.inputs.set_levels import level_warnings
from shark_calc.inputs.set_warnings import SetWarning
from shark_calc.inputs.set_years import year_warnings

_MOST_WARNINGS = 5  # For one column.
_SLOW_LEVELS = 1000


def check_sets(
    sets: pd.DataFrame, columns: SetColumns, method: Method, file: str, warn: Warn
) -> None:
    """Refuse a model that is too large, and values that can only be typos. Warn of odd ones."""
    for catch in columns.catch:
        records = columns.records(sets, catch)
        variables = records[records.is_complete].variables
        if why := why_too_large(
            variables, method.interactions, method.random_factors, method.most_parameters
        ):
            raise InputError([Problem(file, *why)])
    problems = list(stray_years(sets, columns, file, warn))
    if sets["year"].nunique() == 1:
        warn(f"{file}: every set is of {sets['year'].iloc[0]}, so the index shows no trend.")
    caught = (sets[list(columns.catch)] > 0).any(axis="columns")
    for name in columns.categorical:
        is_random = name in columns.random_factors
        if not is_random and (levels := sets[name].nunique()) > _SLOW_LEVELS:
            warn(
                f"{file}: {name} has {levels:,} levels, which is slow to fit. If it groups sets, "
                f"as a trip or a vessel does, {AS_RANDOM.format(name=name)}."
            )
        warnings = level_warnings(name, sets[name], caught, is_random)
        problems += _reported(warnings, sets[name], columns, file, warn)
    if problems:
        raise InputError(problems)


def stray_years(
    rows: pd.DataFrame, columns: SetColumns, file: str, warn: Warn
) -> Iterator[Problem]:
    """The typos among the years of sets, or of their fish."""
    return _reported(year_warnings(rows["year"]), rows["year"], columns, file, warn)


def _reported(
    warnings: Iterable[SetWarning], column: pd.Series, columns: SetColumns, file: str, warn: Warn
) -> Iterator[Problem]:
    """Each at its first line: as a problem if it is a typo, and otherwise as a warning."""
    name = str(column.name)
    ordered = sorted(warnings, key=lambda warning: not warning.is_typo)
    for warning in ordered[:_MOST_WARNINGS]:
        line = int(column.index[column == warning.value][0])
        if warning.is_typo and name not in columns.as_written:
            remedy = (
                f'{warning.remedy} If it is right, add {name} to the survey\'s "as_written" (on a '
                f"command line, write {name}:as-written in --factors)."
            )
            yield Problem(file, warning.message, remedy, line, name)
        else:
            warn(Problem(file, warning.message, warning.remedy, line, name).as_warning())
    if (more := len(ordered) - _MOST_WARNINGS) > 0:
        warn(f'{file}, column "{name}": {more} more values are in doubt.')
