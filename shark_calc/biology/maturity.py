"""The proportion mature at age or at length."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray
from shark_calc.biology.growth import VonBertalanffy

LOGIT_95 = math.log(19.0)


@dataclass(frozen=True)
class LogisticOgive:
    """P = 1 / (1 + exp(-ln(19) (x - x50) / (x95 - x50))), where x is an age or a length.

    Examples
    --------
    >>> LogisticOgive(x50=10.0, x95=14.0)([10.0, 14.0]).round(2).tolist()
    [0.5, 0.95]
    """

    x50: float
    x95: float

    @property
    def slope(self) -> float:
        """The rise in the log odds of being mature per unit of x."""
        return LOGIT_95 / (self.x95 - self.x50)

    def __call__(self, x: ArrayLike) -> FloatArray:
        # The tanh form of the logistic cannot overflow on a steep ogive.
        return 0.5 + 0.5 * np.tanh(0.5 * self.slope * (np.asarray(x, dtype=float) - self.x50))


@dataclass(frozen=True)
class KnifeEdge:
    """No animal is mature before `age`, and every animal is from then on."""

    age: float

    def __call__(self, age: ArrayLike) -> FloatArray:
        return (np.asarray(age, dtype=float) >= self.age).astype(float)


@dataclass(frozen=True)
class ThroughGrowth:
    """Maturity at age from an ogive by length, at the mean length of each age."""

    by_length: LogisticOgive
    growth: VonBertalanffy

    def __call__(self, age: ArrayLike) -> FloatArray:
        return self.by_length(self.growth.length_at(age))
