"""One index from the checked columns of a set file."""

from dataclasses import replace

import pandas as pd

from shark_calc.fisheries.standardization.delta import Method, Standardization, standardize
from shark_calc.fisheries.standardization.part import some_of
from shark_calc.fisheries.standardization.records import SetRecords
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
    if result.used.all():
        return result
    lines = some_of(sets.index[~result.used].tolist())
    first, *others = result.notes
    return replace(result, notes=[f"{first} Lines: {lines}.", *others])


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
