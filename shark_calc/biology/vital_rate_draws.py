"""Random schedules of survival and fecundity for a Monte Carlo life table (Cortés 2002)."""

import math
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology.life_history import LifeHistory
from shark_calc.inference.priors import Lognormal, log_sd_from_cv


@dataclass(frozen=True)
class Uncertainty:
    """How the vital rates vary from one life table to the next.

    Attributes
    ----------
    lifespan
        The likeliest and the greatest lifespan; the density falls in a line between them.
    mortality_cv
        Of a lognormal factor, with median 1, on the life history's mortality and pup mortality.
    survival_range
        The likeliest and the greatest survival at each age from 0, with a density that falls
        in a line between them. It replaces the life history's mortality and `mortality_cv`.
    litter_cv, litter_range
        Litter size is lognormal about the life history's mean, and cut to the range.
    reproductive_cycles
        Equally likely years between litters.
    first_breeding_age, apply_ogive
        No female breeds earlier; from then on the mature ones do, or without the ogive, all.
    independent_ages
        Draw every age on its own. Errors then cancel over a lifetime, which suits variation
        between ages but understates what is unknown about the level of a rate.
    mothers_last_year
        If false, births at an age are counted for all females alive a year before, as in a
        matrix whose fertilities leave out the mother's survival.
    """

    lifespan: tuple[float, float]
    mortality_cv: float
    litter_cv: float
    reproductive_cycles: tuple[float, ...]
    survival_range: tuple[FloatArray, FloatArray] | None = None
    litter_range: tuple[float, float] = (0.0, math.inf)
    first_breeding_age: int = 1
    apply_ogive: bool = True
    independent_ages: bool = False
    mothers_last_year: bool = True

    @property
    def ages(self) -> FloatArray:
        return np.arange(round(self.lifespan[1]) + 1, dtype=float)


def draw_schedules(
    life: LifeHistory, uncertainty: Uncertainty, draws: int, rng: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """Survival and fecundity [draw, age], as `solve_life_tables` takes them."""
    age = uncertainty.ages
    shape = (draws, age.size if uncertainty.independent_ages else 1)
    if uncertainty.survival_range is None:
        factor = np.exp(log_sd_from_cv(uncertainty.mortality_cv) * rng.standard_normal(shape))
        survival = life.survival_at(age) ** factor
    else:
        survival = falling_triangle(*uncertainty.survival_range, rng.random(shape))

    litter = life.litter_size_at(age) * _litter_factor(
        life.largest_litter, uncertainty, rng.random(shape)
    )
    cycle = rng.choice(uncertainty.reproductive_cycles, shape)
    lifespan = np.rint(falling_triangle(*uncertainty.lifespan, rng.random((draws, 1))))
    breeding = (age >= uncertainty.first_breeding_age) & (age <= lifespan)
    mature = life.maturity_at(age) if uncertainty.apply_ogive else 1.0
    fecundity = litter * life.female_fraction / cycle * mature * breeding
    if not uncertainty.mothers_last_year:
        fecundity[:, 1:] /= survival[:, :-1]
    return survival, fecundity


def falling_triangle(
    likeliest: float | FloatArray, least_likely: float | FloatArray, probability: FloatArray
) -> FloatArray:
    """Quantiles of a density that falls in a straight line to zero."""
    return least_likely - (least_likely - likeliest) * np.sqrt(1 - probability)


def _litter_factor(mean: float, uncertainty: Uncertainty, uniform: FloatArray) -> FloatArray:
    """Drawn litter size over its mean."""
    if uncertainty.litter_cv == 0:
        return np.ones_like(uniform)
    litter = Lognormal.from_mean(
        mean, log_sd_from_cv(uncertainty.litter_cv), *uncertainty.litter_range
    )
    return litter.quantile(uniform) / mean
