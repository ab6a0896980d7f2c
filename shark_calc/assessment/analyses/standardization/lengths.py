"""Length frequencies of the fish that a survey measured."""

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output

_LENGTH_BINS = 24


def run(lengths: pd.DataFrame) -> Output:
    return Output(frames={"lengths": length_frequencies(lengths)})


def length_frequencies(lengths: pd.DataFrame) -> pd.DataFrame:
    """Counts in bins of a whole number of centimetres; `length` is a bin's lower edge."""
    width = max(np.ceil(np.ptp(lengths["length"]) / _LENGTH_BINS), 1.0)
    binned = lengths.assign(
        group=lengths.get("group", "All"), length=lengths["length"] // width * width
    )
    counts = binned.groupby(["year", "group", "length"], sort=False).size()
    return counts.rename("fish").reset_index().assign(width=width)
