"""Straight-line trends in a time series or a catch curve."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError

FEWEST_POINTS = 3


@dataclass(frozen=True)
class Trend:
    """A least-squares line and the test that its slope is zero."""

    n: int
    intercept: float
    slope: float
    slope_se: float
    r_squared: float
    p_value: float


def linear_trend(x: FloatArray, y: FloatArray, weights: FloatArray | None = None) -> Trend:
    """Fit y = intercept + slope x by least squares, weighted if weights are given.

    The P value is that of the two-sided t test of the slope on n - 2 degrees of freedom,
    which is the regression's F test.
    """
    n = len(x)
    if len(np.unique(x)) < FEWEST_POINTS:
        raise AnalysisError(
            f"A trend needs at least {FEWEST_POINTS} points and there are {n}. Widen the range."
        )
    if np.ptp(y) == 0:
        return Trend(n, float(y[0]), slope=0.0, slope_se=0.0, r_squared=0.0, p_value=1.0)
    (x_variance, covariance), (_, y_variance) = np.cov(x, y, aweights=weights)
    slope = covariance / x_variance
    r_squared = min(slope * covariance / y_variance, 1.0)
    slope_se = np.sqrt((1 - r_squared) * y_variance / x_variance / (n - 2))
    p_value = 2 * stdtr(n - 2, -abs(slope) / slope_se) if slope_se > 0 else 0.0
    intercept = np.average(y - slope * x, weights=weights)
    return Trend(n, *map(float, (intercept, slope, slope_se, r_squared, p_value)))


def decline(series: FloatArray) -> float:
    """The fall from the first value to the last, 1 - last / first."""
    return float(1 - series[-1] / series[0])
