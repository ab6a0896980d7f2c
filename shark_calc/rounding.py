"""How far the rounding of printed inputs can move a result."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray

_MOST_DECIMALS = 9


def rounding_bound(
    formula: Callable[[FloatArray], ArrayLike], inputs: ArrayLike, half_units: ArrayLike
) -> FloatArray:
    """The first-order worst case: the sum of each input's effect when moved by its half unit."""
    centre = np.asarray(inputs, dtype=float)
    halves = np.broadcast_to(half_units, centre.shape)
    value = np.asarray(formula(centre), dtype=float)
    bound = np.zeros_like(value)
    for position in np.ndindex(centre.shape):
        step = np.zeros_like(centre)
        step[position] = halves[position]
        moved = [np.abs(formula(centre + sign * step) - value) for sign in (1, -1)]
        bound += np.maximum(*moved)
    return bound


def half_last_digit(values: ArrayLike) -> float:
    """How far each value may be from the unrounded one, judged by the decimals of them all."""
    printed = np.asarray(values, dtype=float)
    exact = (n for n in range(_MOST_DECIMALS) if np.allclose(printed.round(n), printed, 1e-14, 0))
    return 0.5 * 10.0 ** -next(exact, _MOST_DECIMALS)
