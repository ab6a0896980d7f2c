"""One index from the checked columns of a set file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from shark_calc.fisheries.standardization.delta import Method, Standardization, standardize
from shark_calc.fisheries.standardization.part import some_of
from shark_calc.fisheries.standardization.records import SetRecords, factors_of
from shark_calc.inputs.set_columns import SetColumns


def standardize_column(
    sets: pd.DataFrame, columns: SetColumns, catch: str, method: Method
) -> Standardization:
    """`sets` is indexed by line, so the notes can say which lines were left out."""
    records = SetRecords.of(
        sets["year"],
        sets[catch],
        sets[list(columns.effort)].prod(axis="columns", skipna=False),
        {name: sets[name] for name in columns.factors},
        {name: sets[name] for name in columns.covariates},
    )
    result = standardize(records, method)
    notes = [*result.notes, *_lookalike_levels(records)]
    if not result.used.all():
        notes[0] += f" Lines: {some_of(sets.index[~result.used].tolist())}."
    return replace(result, notes=notes)


def _lookalike_levels(records: SetRecords) -> Iterator[str]:
    for name, factor in factors_of(records.variables).items():
        spellings = Counter(str(level).casefold() for level in factor.levels)
        if alike := [level for level in factor.levels if spellings[str(level).casefold()] > 1]:
            yield f"In {name}, {some_of(alike)} differ only in case, and are taken as distinct."


def yearly_frame(result: Standardization) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "year": result.years,
            "n": result.sets,
            "n_positive": result.positives,
            "nominal": result.nominal,
            "index": result.index,
            "cv": result.cv,
            "lower": result.lower,
            "upper": result.upper,
        }
    )
