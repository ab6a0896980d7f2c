"""Catch by fleet from overlapping reports, and catch reconstructed from effort."""

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.errors import AnalysisError


def largest_report(reports: FloatArray) -> FloatArray:
    """Each year's catch from programs [year, program] that count the same fish.

    Every program misses some of the catch and none is assumed to invent any, so the largest
    report stands (Cortés et al. 2006, section 2.2.1). NaN marks a year that a program did not
    report, and remains only where none did.
    """
    return np.fmax.reduce(reports, axis=1)


def mean_yearly_shares(catch: FloatArray) -> FloatArray:
    """Each fleet's share of a year's catch [year, fleet], averaged over the years with any."""
    totals = catch.sum(axis=1, keepdims=True)
    fished = totals[:, 0] > 0
    if not fished.any():
        raise AnalysisError("There is no catch in the years chosen for the fleets' shares.")
    return (catch[fished] / totals[fished]).mean(axis=0)


def mean_ratio(numerator: FloatArray, denominator: FloatArray) -> float:
    """The mean of yearly ratios, in which every year counts alike whatever its size."""
    if not len(denominator) or not (denominator > 0).all():
        raise AnalysisError(
            "A mean of yearly ratios needs a denominator above zero in every year. "
            "Choose years in which every fleet involved was fishing."
        )
    return float(np.mean(numerator / denominator))


def catch_from_effort(catch: FloatArray, effort: FloatArray, trusted: BoolArray) -> FloatArray:
    """Catch in every year as effort times the mean catch per effort of the trusted years.

    This holds catch per effort constant, so it understates the early catch of a stock that has
    since declined (Cortés et al. 2006, section 4.1.1.6).
    """
    return effort * mean_ratio(catch[trusted], effort[trusted])
