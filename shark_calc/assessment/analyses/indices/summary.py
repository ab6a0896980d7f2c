"""Each index's trends and limits, and all of them on one scale."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from shark_calc.assessment.analyses.indices.index_warnings import cv_correlation, index_warnings
from shark_calc.assessment.analyses.indices.trends import COLUMNS, period_trends
from shark_calc.assessment.output import Output, Result
from shark_calc.rounding import half_last_digit


def run(indices: Output, periods: dict[str, list[tuple[int, int]]]) -> Output:
    """`overlap` marks the years that set the common scale: those that every series has, if any."""
    rows = indices.frames["indices"]
    names = list(rows["series"].unique())
    results, trends = [], []
    for name in names:
        series = rows[rows["series"] == name].set_index("year")
        values = series["index"]
        found, lines = period_trends(name, values, periods.get(name, []), half_last_digit(values))
        results += [*found, Result("cv", series["cv"].median(), "median", name)]
        results.append(Result("cv", series["cv"].min(), "minimum", name))
        if (correlation := cv_correlation(series)) is not None:
            results.append(Result("cv_correlation", correlation, key=name))
        trends += lines
    overlap = rows.groupby("year")["series"].transform("size") == len(names)
    basis = rows[overlap] if overlap.any() else rows
    spread = np.exp(ndtri(0.975) * np.sqrt(np.log1p(rows["cv"] ** 2)))
    described = rows.assign(
        lower=rows["index"] / spread,
        upper=rows["index"] * spread,
        scaled=rows["index"] / rows["series"].map(basis.groupby("series")["index"].mean()),
        overlap=overlap,
    )
    frames = {"indices": described, "trends": pd.DataFrame(trends, columns=COLUMNS)}
    return Output(results, frames, warnings=index_warnings(rows))
