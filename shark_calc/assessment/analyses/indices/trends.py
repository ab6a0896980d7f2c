"""Linear trends of a yearly series, over the whole of it and over chosen periods."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.trends import FEWEST_POINTS, decline, linear_trend
from shark_calc.rounding import rounding_bound

QUANTITIES = ("slope", "r_squared", "p_value", "decline")
COLUMNS = ["series", "period", "n", *QUANTITIES]


def period_trends(
    name: str, values: pd.Series, periods: Sequence[tuple[int, int]], half_unit: float = 0.0
) -> tuple[list[Result], list[tuple[object, ...]]]:
    """Results keyed like "VIMS 1974-1990", and rows of `COLUMNS`. `values` is indexed by year.

    A series too short for a trend has none; a period that was asked for and is too short fails.
    """
    whole = [(values.index.min(), values.index.max())] if len(values) >= FEWEST_POINTS else []
    results, rows = [], []
    for first, last in dict.fromkeys([*whole, *periods]):
        part = values.loc[first:last]
        if len(part) < FEWEST_POINTS:
            raise AnalysisError(
                f'"{name}" has {len(part)} value(s) from {first} to {last}, and a trend needs '
                f'{FEWEST_POINTS}. Widen that range under "periods".'
            )
        found, rounding = _statistics(part, half_unit)
        results += [
            Result(quantity, value, key=f"{name} {first}-{last}", rounding=bound)
            for quantity, value, bound in zip(QUANTITIES, found, rounding, strict=True)
        ]
        rows.append((name, f"{first}-{last}", len(part), *found))
    return results, rows


def _statistics(part: pd.Series, half_unit: float) -> tuple[FloatArray, FloatArray]:
    def statistics(series: FloatArray) -> FloatArray:
        trend = linear_trend(part.index.to_numpy(float), series)
        return np.array([trend.slope, trend.r_squared, trend.p_value, decline(series)])

    series = part.to_numpy(float)
    return statistics(series), rounding_bound(statistics, series, half_unit)
