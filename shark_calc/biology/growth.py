"""Length at age, and conversions from length to weight and between measures of length."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError


@dataclass(frozen=True)
class VonBertalanffy:
    """Length at age, L = Linf (1 - exp(-k (age - t0))) (von Bertalanffy 1938).

    Examples
    --------
    >>> curve = VonBertalanffy(linf_cm=300.0, k=0.1, t0=-2.0)
    >>> round(float(curve.age_at(curve.length_at(7.0))), 9)
    7.0
    """

    linf_cm: float
    k: float
    t0: float

    def length_at(self, age: ArrayLike) -> FloatArray:
        """Length in cm at an age in years."""
        return -self.linf_cm * np.expm1(-self.k * (np.asarray(age, dtype=float) - self.t0))

    def growth_rate_at(self, age: ArrayLike) -> FloatArray:
        """Growth in cm per year, dL/da = k (Linf - L)."""
        return self.k * (self.linf_cm - self.length_at(age))

    def age_at(self, length_cm: ArrayLike) -> FloatArray:
        """Age in years at a length below Linf."""
        length_cm = np.asarray(length_cm, dtype=float)
        if np.any(length_cm >= self.linf_cm):
            raise AnalysisError(
                f"A length of {length_cm.max():g} cm has no age on a growth curve that levels off "
                f"at {self.linf_cm:g} cm. Check that both use the same measure of length."
            )
        return self.t0 - np.log1p(-length_cm / self.linf_cm) / self.k


@dataclass(frozen=True)
class LengthConversion:
    """A straight line from one measure of length to another, such as total to fork length."""

    slope: float = 1.0
    intercept: float = 0.0

    def apply(self, length: ArrayLike) -> FloatArray:
        return self.slope * np.asarray(length, dtype=float) + self.intercept

    @property
    def inverse(self) -> "LengthConversion":
        return LengthConversion(1 / self.slope, -self.intercept / self.slope)


@dataclass(frozen=True)
class LengthWeight:
    """Whole weight in kg, W = a L^b.

    `conversion` turns the growth curve's length in cm into the measure and unit of L.
    """

    a: float
    b: float
    conversion: LengthConversion = field(default_factory=LengthConversion)

    def weight_kg(self, length_cm: ArrayLike) -> FloatArray:
        return self.a * self.conversion.apply(length_cm) ** self.b
