"""The ten indirect estimates of natural mortality side by side, their average and its curve.

The procedure is that of Cortés and Brooks (2005).
"""

from dataclasses import dataclass, field

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology import mortality
from shark_calc.biology.growth import LengthConversion, LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline
from shark_calc.errors import AnalysisError


@dataclass(frozen=True)
class Traits:
    """What the estimators need to know of a stock's females.

    Attributes
    ----------
    longevity
        The age that Hoenig's estimator takes.
    oldest_age
        Where the Chen-Watanabe plateau ends.
    length_at_birth_cm
        Replaces the growth curve at age 0, where the curve often fits poorly.
    to_weight_length, to_pauly_length
        From the growth curve's measure of length to those of `length_weight` and of Pauly.
    """

    growth: VonBertalanffy
    length_weight: LengthWeight
    age_at_maturity: float
    longevity: float
    oldest_age: float
    temperature_c: float
    length_at_birth_cm: float | None = None
    to_weight_length: LengthConversion = field(default_factory=LengthConversion)
    to_pauly_length: LengthConversion = field(default_factory=LengthConversion)

    def __post_init__(self) -> None:
        if self.growth.t0 >= 0:
            raise AnalysisError(
                f"With t0 = {self.growth.t0:g} the growth curve gives a pup no length, so "
                "mortality cannot be estimated from size. Give a growth curve whose t0 is "
                "negative, or state natural_mortality."
            )

    def length_at(self, age: FloatArray) -> FloatArray:
        length = self.growth.length_at(age)
        if self.length_at_birth_cm is None:
            return length
        return np.where(age == 0, self.length_at_birth_cm, length)

    def weight_kg_at(self, age: FloatArray) -> FloatArray:
        return self.length_weight.weight_kg(self.to_weight_length.apply(self.length_at(age)))


def estimates(traits: Traits, age: FloatArray, plateau: bool = True) -> dict[str, FloatArray]:
    """M at each age by each estimator, leaving out any that gives no positive rate.

    Without `plateau`, Chen and Watanabe's early curve serves at every age.
    """
    growth, weight_g = traits.growth, 1000 * traits.weight_kg_at(age)
    birth = np.zeros(1)
    at_birth = float(mortality.lorenzen_weight(1000 * traits.weight_kg_at(birth))[0])
    pauly_linf = float(traits.to_pauly_length.apply(growth.linf_cm))
    rates: dict[str, float | FloatArray] = {
        "peterson_wroblewski_wet": mortality.peterson_wroblewski(weight_g),
        "peterson_wroblewski_dry": mortality.peterson_wroblewski(mortality.DRY_FRACTION * weight_g),
        "hoenig": mortality.hoenig(traits.longevity),
        "pauly": mortality.pauly(pauly_linf, growth.k, traits.temperature_c),
        "chen_watanabe": mortality.chen_watanabe(age, growth, traits.oldest_age)
        if plateau
        else mortality.chen_watanabe_early(age, growth),
        "jensen_maturity": mortality.jensen_maturity(traits.age_at_maturity),
        "jensen_growth": mortality.jensen_growth(growth.k),
        "rikhter_efanov": mortality.rikhter_efanov(traits.age_at_maturity),
        "lorenzen_weight": mortality.lorenzen_weight(weight_g),
        "lorenzen_length": mortality.lorenzen_length(
            traits.length_at(age), float(traits.length_at(birth)[0]), at_birth
        ),
    }
    return {
        name: np.full(age.shape, rate)
        for name, rate in rates.items()
        if np.all(np.greater(rate, 0))
    }


def average(traits: Traits, age: FloatArray, plateau: bool = True) -> FloatArray:
    """The arithmetic mean of the estimators' M at each age."""
    return np.asarray(np.mean(list(estimates(traits, age, plateau).values()), axis=0))


def fit_decline(rates: FloatArray) -> ExponentialDecline:
    """M = M0 exp(-c age) through the first of `rates` (ages 0, 1, ...), c by least squares."""
    from scipy.optimize import least_squares

    age, at_birth = np.arange(len(rates)), float(rates[0])
    fit = least_squares(
        lambda decline: ExponentialDecline(at_birth, decline[0])(age) - rates,
        x0=[0.0],
        jac=lambda decline: (-age * ExponentialDecline(at_birth, decline[0])(age))[:, None],
        method="lm",
        xtol=1e-14,
        ftol=1e-14,
    )
    return ExponentialDecline(at_birth, float(fit.x[0]))
