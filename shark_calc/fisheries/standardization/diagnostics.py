"""Residuals of either part, which are standard normal if its model is right."""

import numpy as np
from scipy.special import ndtri

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.families import BINOMIAL
from shark_calc.fisheries.standardization.mixed import MixedFit


def residuals(sets: Cells, model: MixedFit, seed: int) -> FloatArray:
    """Scaled deviance residuals; for presence, randomized quantile ones (Dunn and Smyth 1996)."""
    cumulant, mean, variance = sets.family.moments(model.predictor)
    if sets.family is BINOMIAL:
        uniform = np.random.default_rng(seed).random(sets.sets)
        return np.where(sets.response > 0, -ndtri(uniform * mean), ndtri(uniform * (1 - mean)))
    fitted = sets.response * model.predictor - sets.exposure * cumulant
    deviance = 2 * np.maximum(sets.family.saturated(sets.response, sets.exposure) - fitted, 0.0)
    spread = model.dispersion + model.factor_variance * sets.exposure * variance
    return np.sign(sets.response - sets.exposure * mean) * np.sqrt(deviance / spread)


def spread_ranks(values: FloatArray, most: int) -> tuple[IntArray, FloatArray]:
    """Up to `most` rows for a Q-Q plot, with both extremes, and their expected normal quantiles."""
    expected = ndtri((np.arange(len(values)) + 0.5) / len(values))
    ranks = np.arange(len(values))
    if len(values) > most:
        ranks = np.unique(np.searchsorted(expected, np.linspace(expected[0], expected[-1], most)))
    return np.argsort(values, kind="stable")[ranks], expected[ranks]
