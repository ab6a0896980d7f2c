"""The fits that need no set records, because yearly counts are sufficient for them."""

import math

import numpy as np
from scipy.special import xlogy

from shark_calc.arrays import FloatArray


def binomial_deviance(positives: FloatArray, sets: FloatArray) -> float:
    """The deviance of presence in single sets, when each group has its own proportion."""
    zeros = sets - positives
    return float(-2 * np.sum(xlogy(positives, positives / sets) + xlogy(zeros, zeros / sets)))


def year_only_reml(deviance: float, positives: FloatArray) -> float:
    """-2 × the restricted log likelihood of a lognormal model of year alone."""
    counts = positives[positives > 0]
    df = counts.sum() - len(counts)
    return float(df * (1 + math.log(2 * math.pi * deviance / df)) + np.log(counts).sum())


def only_term_wald(null_deviance: float, deviance: float, df: int) -> float:
    """The Type III statistic of the only term in a lognormal model."""
    return (null_deviance - deviance) / (deviance / df)
