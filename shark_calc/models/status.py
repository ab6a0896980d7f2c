"""A stock's status from equally weighted draws of B/Bmsy and F/Fmsy."""

import numpy as np
from numpy.typing import NDArray

from shark_calc.arrays import FloatArray
from shark_calc.inference.estimate import Estimate

LEAST_MINIMUM_STOCK_SIZE = 0.5


def one_minus_m(natural_mortality: float) -> float:
    """The minimum stock size over Bmsy: 1 - M, but at least a half (Restrepo et al. 1998)."""
    return max(1 - natural_mortality, LEAST_MINIMUM_STOCK_SIZE)


def share(holds: NDArray[np.bool_]) -> Estimate:
    """The share of draws for which something holds. Its error is not 0 when none or all do."""
    smoothed = (holds.sum() + 1) / (holds.size + 2)
    return Estimate(float(holds.mean()), float(np.sqrt(smoothed * (1 - smoothed) / holds.size)))


def quantile_band(probability: float, draws: int) -> FloatArray:
    """The probability, and one binomial standard error to either side of it."""
    error = np.sqrt(probability * (1 - probability) / draws)
    return np.clip([probability - error, probability, probability + error], 0, 1)


def quantile(values: FloatArray, probability: float) -> Estimate:
    low, middle, high = np.quantile(values, quantile_band(probability, values.size))
    return Estimate(float(middle), float(high - low) / 2)


def status_probabilities(
    stock_ratio: FloatArray, f_ratio: FloatArray, minimum_stock_size: float, f_limit: float
) -> dict[str, Estimate]:
    """Overfished means below the minimum stock size, which is not the same as below Bmsy."""
    return {
        "below_bmsy": share(stock_ratio < 1),
        "overfished": share(stock_ratio < minimum_stock_size),
        "overfishing": share(f_ratio > f_limit),
        "kobe_green": share((stock_ratio >= 1) & (f_ratio <= 1)),
        "kobe_red": share((stock_ratio < 1) & (f_ratio > 1)),
    }
