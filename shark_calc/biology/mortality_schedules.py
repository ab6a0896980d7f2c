"""The ten indirect estimates of natural mortality side by side, their average and its curve.

The procedure is that of Cortés and Brooks (2005).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology import mortality
from shark_calc.biology.array_checks import finite
from shark_calc.biology.growth import LengthConversion, LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline
from shark_calc.errors import AnalysisError


@dataclass(frozen=True)
class Traits:
    """What the estimators may use of a stock's females.

    Attributes
    ----------
    longevity
        The age that Hoenig's estimator takes.
    oldest_age
        Where the Chen-Watanabe plateau ends.
    length_at_birth_cm
        Replaces the growth curve at age 0, where the curve often fits poorly.
    to_pauly_length
        From the growth curve's measure of length to the one that Pauly's estimator takes.
    """

    age_at_maturity: float
    longevity: float
    oldest_age: float
    growth: VonBertalanffy | None = None
    length_weight: LengthWeight | None = None
    temperature_c: float | None = None
    length_at_birth_cm: float | None = None
    to_pauly_length: LengthConversion = field(default_factory=LengthConversion)

    def sizes(self, age: FloatArray) -> dict[str, FloatArray]:
        """`length` in cm and `weight` in kg at each age, as far as the traits give them."""
        if self.growth is None:
            return {}
        if self.growth.t0 >= 0:
            raise AnalysisError(
                f"With t0 = {self.growth.t0:g} the growth curve gives a pup no length. Give a "
                "curve whose t0 is negative, or add young animals to the specimens."
            )
        length = self.growth.length_at(age)
        if self.length_at_birth_cm is not None:
            length = np.where(age == 0, self.length_at_birth_cm, length)
        if self.length_weight is None:
            return {"length": length}
        return {"length": length, "weight": self.length_weight.weight_kg(length)}


def estimates(traits: Traits, age: FloatArray, plateau: bool = True) -> dict[str, FloatArray]:
    """M at each age, by every estimator that has its traits and gives a positive rate.

    Without `plateau`, Chen and Watanabe's early curve serves at every age.
    """
    rates: dict[str, float | FloatArray] = {
        "hoenig": mortality.hoenig(traits.longevity),
        "jensen_maturity": mortality.jensen_maturity(traits.age_at_maturity),
        "rikhter_efanov": mortality.rikhter_efanov(traits.age_at_maturity),
        **_from_size(traits, age),
    }
    if (growth := traits.growth) is not None:
        rates["jensen_growth"] = mortality.jensen_growth(growth.k)
        rates["chen_watanabe"] = (
            mortality.chen_watanabe(age, growth, traits.oldest_age)
            if plateau
            else mortality.chen_watanabe_early(age, growth)
        )
        if traits.temperature_c is not None:
            linf_cm = float(traits.to_pauly_length.apply(growth.linf_cm))
            rates["pauly"] = mortality.pauly(linf_cm, growth.k, traits.temperature_c)
    return {name: np.full(age.shape, m) for name, m in rates.items() if np.all(np.greater(m, 0))}


def select(rates: dict[str, FloatArray], names: Sequence[str]) -> FloatArray:
    """The named estimates as [estimator, age]; all of them if none is named."""
    if absent := [name for name in names if name not in rates]:
        raise AnalysisError(
            f"The life history gives no estimate of mortality by {', '.join(absent)}. Add the "
            f"parameters that it needs, or choose from: {', '.join(rates)}."
        )
    return np.array([rates[name] for name in names or rates])


def _from_size(traits: Traits, age: FloatArray) -> dict[str, FloatArray]:
    size, birth = traits.sizes(age), traits.sizes(np.zeros(1))
    if "weight" not in size:
        return {}
    weight_g = 1000 * size["weight"]
    at_birth = mortality.lorenzen_weight(1000 * birth["weight"])[0]
    return {
        "peterson_wroblewski_wet": mortality.peterson_wroblewski(weight_g),
        "peterson_wroblewski_dry": mortality.peterson_wroblewski(mortality.DRY_FRACTION * weight_g),
        "lorenzen_weight": mortality.lorenzen_weight(weight_g),
        "lorenzen_length": mortality.lorenzen_length(size["length"], birth["length"][0], at_birth),
    }


def average(traits: Traits, age: FloatArray, plateau: bool = True) -> FloatArray:
    """The arithmetic mean of the estimators' M at each age."""
    return np.asarray(np.mean(list(estimates(traits, age, plateau).values()), axis=0))


def fit_decline(rates: FloatArray) -> ExponentialDecline:
    """M = M0 exp(-c age) through the first of `rates` (ages 0, 1, ...), c by least squares."""
    from scipy.optimize import least_squares

    if (rates := finite("rates", rates)).size < 2:
        raise AnalysisError("A decline cannot be fitted to one age or none. Give more rates.")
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
