"""Total mortality from the decline of catch with age."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.trends import FEWEST_POINTS, linear_trend


@dataclass(frozen=True)
class CatchCurve:
    """The line ln(count) = intercept - z age through the fully selected ages."""

    z: float
    z_se: float
    intercept: float
    survival: float

    def expected(self, age: FloatArray) -> FloatArray:
        """The count at each age if that age were fully selected."""
        return np.exp(self.intercept - self.z * age)


def regression(age: FloatArray, count: FloatArray, weighted: bool = False) -> CatchCurve:
    """Regress log count on age. Ages with no fish have no logarithm and are left out.

    The weighted form refits with the first fit's log counts as weights, so that sparse old ages
    count less (Maceina and Bettoli 1998). An age predicted to hold under one fish would have a
    negative weight, and takes the smallest positive one instead.
    """
    seen = count > 0
    if seen.sum() < FEWEST_POINTS:
        raise AnalysisError(
            f"A catch curve needs fish in at least {FEWEST_POINTS} fully selected ages and "
            f"there are {seen.sum()}. Widen the range of fully selected ages."
        )
    age, log_count = age[seen], np.log(count[seen])
    line = linear_trend(age, log_count)
    if weighted:
        weights = line.intercept + line.slope * age
        if weights.max() <= 0:
            raise AnalysisError(
                "A weighted catch curve needs more than one fish at some fully selected age. "
                "Give counts rather than proportions, or a larger sample."
            )
        line = linear_trend(age, log_count, np.maximum(weights, weights[weights > 0].min()))
    return CatchCurve(-line.slope, line.slope_se, line.intercept, float(np.exp(line.slope)))


def chapman_robson(age: FloatArray, count: FloatArray) -> CatchCurve:
    """Survival S = T / (n + T - 1), for n fish that are T years past the first age in all.

    Chapman and Robson (1960). Z carries the bias correction of Hoenig et al. (1983), and its
    error is inflated by any overdispersion (Smith et al. 2012). The estimator assumes that no
    old age is cut off, so pass every consecutive age from the first fully selected one.
    """
    steps = age - age[0]
    n, total = count.sum(), steps @ count
    if n <= 2 or total <= 0 or len(age) < FEWEST_POINTS:
        raise AnalysisError(
            f"The Chapman-Robson estimator needs at least three fish and {FEWEST_POINTS} fully "
            "selected ages. Lower the first fully selected age."
        )
    survival = total / (n + total - 1)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
    first_count = n * (1 - survival)
    expected = first_count * survival**steps
    # Ages expected to hold under one fish would swamp Pearson's statistic.
    filled = expected >= 1
    pearson = np.sum((count - expected)[filled] ** 2 / expected[filled])
    dispersion = max(pearson / max(filled.sum() - 2, 1), 1.0)
    z_se = (1 - survival) * np.sqrt(dispersion / (n * survival))
    return CatchCurve(*map(float, (z, z_se, np.log(first_count) + z * age[0], survival)))
