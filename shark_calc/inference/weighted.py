"""Summaries of importance-weighted draws, each with its Monte Carlo error.

The errors are delta-method errors of a self-normalized estimate: sqrt(sum(w^2 d^2)), where d is
each draw's influence on the estimate. Weights sum to 1.
"""

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.inference.estimate import Estimate


def normalize(log_weights: FloatArray) -> FloatArray:
    """Weights that sum to 1."""
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def effective_size(weights: FloatArray) -> float:
    """The number of equally weighted draws that would be as precise, 1 / sum(w^2)."""
    return float(1 / (weights @ weights))


def resample(weights: FloatArray, size: int, rng: np.random.Generator) -> IntArray:
    """Positions of equally weighted draws, by systematic resampling, in random order."""
    positions = np.searchsorted(weights.cumsum(), (np.arange(size) + rng.random()) / size)
    return rng.permutation(np.minimum(positions, len(weights) - 1))


def _error(influence: FloatArray, weights: FloatArray) -> float:
    return float(np.linalg.norm(influence * weights))


def mean(values: FloatArray | BoolArray, weights: FloatArray) -> Estimate:
    """The posterior mean; of a true-or-false quantity, its probability."""
    centre = float(weights @ values)
    error = _error(values.astype(float) - centre, weights)
    if values.dtype == bool:  # An event that no draw shows may still have one draw's weight.
        return Estimate(min(centre, 1.0), max(error, float(weights @ weights)))
    return Estimate(centre, error)


def cv(values: FloatArray, weights: FloatArray) -> Estimate:
    """The posterior SD over the posterior mean; 0 for a constant."""
    if np.ptp(values) == 0:
        return Estimate(0.0, 0.0)
    centre = weights @ values
    deviations = values - centre
    variance = weights @ deviations**2
    ratio = float(np.sqrt(variance) / abs(centre))
    influence = (deviations**2 - variance) / (2 * variance) - deviations / centre
    return Estimate(ratio, ratio * _error(influence, weights))


def quantile(values: FloatArray, weights: FloatArray, level: float) -> Estimate:
    """A posterior quantile, with the error of the distribution function mapped back to values."""
    order = np.argsort(values)
    ordered, ordered_weights = values[order], weights[order]
    cumulative = ordered_weights.cumsum() - ordered_weights / 2
    spread = 2 * _error((cumulative <= level) - level, ordered_weights)
    low, value, high = np.interp([level - spread, level, level + spread], cumulative, ordered)
    return Estimate(float(value), float(high - low) / 4)


def is_tail_dominated(values: FloatArray, weights: FloatArray) -> bool:
    """Whether draws over five SDs from the mean hold most of the variance."""
    squares = (values - weights @ values) ** 2
    variance = weights @ squares
    return bool(weights @ (squares * (squares > 25 * variance)) > variance / 2)
