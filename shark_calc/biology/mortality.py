"""Indirect estimators of the instantaneous rate of natural mortality, M, per year."""

import math

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology.growth import VonBertalanffy

DRY_FRACTION = 0.3
"""Dry weight over wet weight, measured on lemon sharks (Cortés and Gruber 1994)."""


def hoenig(maximum_age: float) -> float:
    """ln M = 1.46 - 1.01 ln(maximum age) (Hoenig 1983, fishes)."""
    return math.exp(1.46 - 1.01 * math.log(maximum_age))


def pauly(linf_cm: float, k: float, temperature_c: float) -> float:
    """log M = -0.0066 - 0.279 log Linf + 0.6543 log k + 0.4634 log T, base 10 (Pauly 1980)."""
    return 10**-0.0066 * linf_cm**-0.279 * k**0.6543 * temperature_c**0.4634


def jensen_maturity(age_at_maturity: float) -> float:
    """M = 1.65 / age at maturity (Jensen 1996)."""
    return 1.65 / age_at_maturity


def jensen_growth(k: float) -> float:
    """M = 1.5 k (Jensen 1996)."""
    return 1.5 * k


def rikhter_efanov(age_at_maturity: float) -> float:
    """M = 1.521 / age at maturity^0.72 - 0.155 (Rikhter and Efanov 1976).

    The value is negative, and so meaningless, for maturity later than 23.8 years.
    """
    return 1.521 / age_at_maturity**0.72 - 0.155


def peterson_wroblewski(weight_g: FloatArray) -> FloatArray:
    """M = 1.92 W^-0.25 (Peterson and Wroblewski 1984, dry weight; Cortés 2002, wet)."""
    return 1.92 * weight_g**-0.25


def lorenzen_weight(weight_g: FloatArray) -> FloatArray:
    """M = 3.69 W^-0.305 (Lorenzen 1996, ocean systems)."""
    return 3.69 * weight_g**-0.305


def lorenzen_length(
    length_cm: FloatArray, reference_length_cm: float, reference_mortality: float
) -> FloatArray:
    """M = Mr Lr / L, inversely proportional to length (Lorenzen 2000)."""
    return reference_mortality * reference_length_cm / length_cm


def chen_watanabe_early(age: FloatArray, growth: VonBertalanffy) -> FloatArray:
    """M = k / (1 - exp(-k (age - t0))), before senescence (Chen and Watanabe 1989)."""
    return growth.k * growth.linf_cm / growth.length_at(age)


def senescence_age(growth: VonBertalanffy) -> float:
    """a_s = t0 - ln|1 - exp(k t0)| / k, where M levels off (Chen and Watanabe 1989)."""
    return growth.t0 - math.log(abs(1 - math.exp(growth.k * growth.t0))) / growth.k


def chen_watanabe_plateau(growth: VonBertalanffy, first_age: float, last_age: float) -> float:
    """The mean of `chen_watanabe_early` between two ages (Chen and Watanabe 1989).

    M = ln[(exp(k last) - exp(k t0)) / (exp(k first) - exp(k t0))] / (last - first)
    """
    lengths = growth.length_at([first_age, last_age])
    return growth.k + math.log(lengths[1] / lengths[0]) / (last_age - first_age)


def chen_watanabe(age: FloatArray, growth: VonBertalanffy, last_age: float) -> FloatArray:
    """The early curve through the year in which senescence starts, then the plateau."""
    early, onset = chen_watanabe_early(age, growth), senescence_age(growth)
    if onset >= last_age:
        return early
    return np.where(age <= math.ceil(onset), early, chen_watanabe_plateau(growth, onset, last_age))
