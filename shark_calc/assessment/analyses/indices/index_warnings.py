"""Warnings about indices that are valid but look wrong."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.catch.catch_warnings import SUSPECT_FACTOR, years_of_jumps
from shark_calc.inputs.plausibility import LARGEST_USUAL_CV

# Fewer values than this correlate, or stand apart, by chance too often.
FEWEST_VALUES = 6
TRACKING_CORRELATION = 0.9
SMALLEST_USUAL_CV = 0.02
DOMINANT_CV_RATIO = 3


def index_warnings(rows: pd.DataFrame) -> list[str]:
    groups = rows.groupby("series", sort=False)
    warnings = [
        warning for name, series in groups for warning in _series_warnings(str(name), series)
    ]
    wide = rows.pivot_table("index", "year", "series", sort=False)
    for one, other in combinations(wide.columns, 2):
        ratio = (wide[one] / wide[other]).dropna()
        if len(ratio) >= FEWEST_VALUES and np.allclose(ratio, ratio.iloc[0], 1e-6, 0):
            warnings.append(
                f"{one} and {other} are the same series but for scale, so it counts twice. "
                "Remove one."
            )
    return warnings


def cv_correlation(series: pd.DataFrame) -> float | None:
    """The correlation of the CVs with the index, if there are enough values and both vary."""
    if len(series) < FEWEST_VALUES or series[["index", "cv"]].nunique().min() < 2:
        return None
    return float(series["index"].corr(series["cv"]))


def _series_warnings(name: str, series: pd.DataFrame) -> Iterator[str]:
    if len(series) == 1:
        yield f"{name} has one value, which says nothing about a trend. Add years, or remove it."
    elif series["index"].nunique() == 1:
        yield f"{name} has the same value in every year. Check that it is the right column."
    if years := years_of_jumps(series.set_index("year")["index"]):
        yield (
            f"{name} changes over {SUSPECT_FACTOR}-fold in {years}. "
            "Check that every year is on the same scale."
        )
    correlation = cv_correlation(series)
    if correlation is not None and correlation > TRACKING_CORRELATION:
        yield (
            f"The CVs of {name} rise and fall with the index (correlation {correlation:.2f}), as "
            "standard errors would. If that is what they are, divide them by the index."
        )
    if (median := series["cv"].median()) > LARGEST_USUAL_CV:
        yield f"The median CV of {name} is {median:.3g}. If these are percentages, divide by 100."
    elif median < SMALLEST_USUAL_CV:
        yield (
            f"The median CV of {name} is {median:.3g}, which few surveys achieve. Check that these "
            "are not variances or standard errors."
        )
    if len(series) >= FEWEST_VALUES:
        (year, least), (_, runner_up) = series.nsmallest(2, "cv")[["year", "cv"]].to_numpy()
        if runner_up > DOMINANT_CV_RATIO * least:
            yield (
                f"The CV of {name} in {year:.0f} is {least:.3g} and the next smallest is "
                f"{runner_up:.3g}, so that year dominates a fit weighted by CV. Check the value."
            )
