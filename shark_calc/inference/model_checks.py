"""Checks of a fitted model against its data and against itself (Carvalho et al. 2021)."""

from math import comb

import numpy as np
from scipy.stats import norm

from shark_calc.arrays import FloatArray


def runs_test(residuals: FloatArray) -> float | None:
    """The exact chance of this few runs of one sign, in a random order (Wald and Wolfowitz 1940).

    Residuals are taken about their mean. None if no order of them could be significant at 5%.
    """
    above = residuals > residuals.mean()
    plus, minus = int(above.sum()), int((~above).sum())
    orders = comb(plus + minus, plus)
    if 2 / orders >= 0.05:
        return None
    runs = 1 + int((above[1:] != above[:-1]).sum())
    as_few = sum(
        comb(plus - 1, first - 1) * comb(minus - 1, count - first - 1)
        for count in range(2, runs + 1)
        for first in (count // 2, (count + 1) // 2)
    )
    return as_few / orders


def mohns_rho(peeled: FloatArray, full: FloatArray) -> float:
    """The mean relative error of each peel's last year, against the full fit's (Mohn 1999)."""
    return float(np.mean(peeled / full - 1))


def mase(observed: FloatArray, predicted: FloatArray, previous: FloatArray) -> float:
    """Mean absolute error of log predictions, over that of repeating the last value."""
    naive = np.abs(np.log(observed / previous)).mean()
    return float(np.abs(np.log(observed / predicted)).mean() / naive) if naive else np.inf


def predictive_p_value(standardized: FloatArray) -> float:
    """The chance that data simulated from the posterior misfit more than the real data.

    `standardized` is residuals by [draw, value]. The misfit is the largest of them, whose
    distribution is known, so nothing has to be simulated. Their sum of squares would not do: a
    model that estimates its variance from it always passes.
    """
    each_smaller = 1 - 2 * norm.sf(np.abs(standardized).max(axis=1))
    return float(1 - (each_smaller ** standardized.shape[1]).mean())
