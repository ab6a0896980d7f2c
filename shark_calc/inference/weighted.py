"""Summaries of importance-weighted draws, each with its Monte Carlo error.

The errors are delta-method errors of a self-normalized estimate: sqrt(sum(w^2 d^2)), where d is
each draw's influence on the estimate. Weights sum to 1.
"""

from typing import NamedTuple

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray, IntArray


class Estimate(NamedTuple):
    """A simulated value and its Monte Carlo standard error."""

    value: float
    mc_error: float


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


def mean(values: FloatArray, weights: FloatArray) -> Estimate:
    """The posterior mean."""
    centre = float(weights @ values)
    return Estimate(centre, _error(values - centre, weights))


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


def probability(event: BoolArray, weights: FloatArray) -> Estimate:
    """The posterior probability. Its error is never put below the weight of one draw."""
    value, error = mean(event.astype(float), weights)
    return Estimate(min(value, 1.0), max(error, float(weights.max())))


def quantiles(values: FloatArray, weights: FloatArray, levels: list[float]) -> list[Estimate]:
    """Posterior quantiles, with the error of the distribution function mapped back to values."""
    order = np.argsort(values)
    ordered, ordered_weights = values[order], weights[order]
    cumulative = ordered_weights.cumsum() - ordered_weights / 2
    estimates = []
    for level in levels:
        spread = 2 * _error((cumulative <= level) - level, ordered_weights)
        low, value, high = np.interp([level - spread, level, level + spread], cumulative, ordered)
        estimates.append(Estimate(float(value), float(high - low) / 4))
    return estimates


def is_tail_dominated(values: FloatArray, weights: FloatArray) -> bool:
    """Whether the most extreme 1% of the posterior holds most of the variance."""
    squares = (values - weights @ values) ** 2
    (threshold,) = quantiles(squares, weights, [0.99])
    return bool(weights @ (squares * (squares > threshold.value)) > 0.5 * (weights @ squares))
