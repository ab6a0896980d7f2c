"""How soon a stock can reach Bmsy, and how much fishing a deadline allows."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from shark_calc.arrays import FloatArray
from shark_calc.inference.estimate import Estimate
from shark_calc.models.status import quantile_band

_FIRST_HORIZON = 125
_MOST_DOUBLINGS = 12
_RELATIVE_PRECISION = 1e-3


def years_to_rebuild(
    unfished: Callable[[int], FloatArray], probability: float, most_years: int
) -> Estimate | None:
    """The first projected year, from 1, in which B/Bmsy reaches 1 with this probability.

    `unfished(years)` gives B/Bmsy by [draw, year]. None if `most_years` are not enough.
    """
    for years in sorted({min(_FIRST_HORIZON, most_years), most_years}):
        ratio = unfished(years)
        reached = (ratio >= 1).mean(axis=0) >= quantile_band(probability, len(ratio))[:, None]
        if reached[2].any():
            break
    if not reached[1].any():
        return None
    early, middle, late = np.where(reached.any(axis=1), reached.argmax(axis=1) + 1, years)
    # Whole years hide an error of less than one.
    return Estimate(float(middle), max(float(late - early) / 2, 0.5))


def largest_level(
    final_ratio: Callable[[float], FloatArray], probability: float, guess: float
) -> Estimate | None:
    """The most fishing that leaves B/Bmsy at 1 or more with this probability.

    `final_ratio(level)` gives each draw's B/Bmsy at the deadline. None if no level is too much.
    """

    @cache
    def margins(level: float) -> FloatArray:
        ratio = final_ratio(level)
        return np.quantile(ratio, quantile_band(1 - probability, len(ratio))) - 1

    if margins(0.0)[1] <= 0:
        return Estimate(0.0, 0.0)
    too_much = (guess * 2**n for n in range(_MOST_DOUBLINGS) if margins(guess * 2**n)[1] < 0)
    if (upper := next(too_much, None)) is None:
        return None
    level = brentq(lambda x: margins(x)[1], 0.0, upper, xtol=1e-9 * upper, rtol=_RELATIVE_PRECISION)
    low, _, high = margins(level)
    slope = (margins(0.9 * level)[1] - margins(level)[1]) / (0.1 * level)
    error = (high - low) / 2 / slope if slope > 0 else 0.0
    return Estimate(float(level), float(error + _RELATIVE_PRECISION * level))
