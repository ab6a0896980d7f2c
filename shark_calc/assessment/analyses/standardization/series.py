"""One index from the checked columns of a set file."""

from dataclasses import replace

import pandas as pd

from shark_calc.fisheries.standardization.delta import Method, Standardization, standardize
from shark_calc.fisheries.standardization.part import some_of
from shark_calc.inputs.set_columns import SetColumns


def standardize_column(
    sets: pd.DataFrame, columns: SetColumns, catch: str, method: Method
) -> Standardization:
    """`sets` is indexed by line, so the notes can say which lines were left out."""
    result = standardize(columns.records(sets, catch), method)
    notes = list(result.notes)
    if not result.used.all():
        notes[0] += f" Lines: {some_of(sets.index[~result.used].tolist())}."
    return replace(result, notes=notes)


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
