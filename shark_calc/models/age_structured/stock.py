"""What the model takes as known: a stock's schedules and its fleets, by sex and age.

The last two axes of every array are sex (female, male) and age (0 to the plus group). The
containers are named tuples so that compiled functions take them as data.
"""

from typing import NamedTuple

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.biology.life_history import LifeHistory
from shark_calc.biology.per_recruit import survivorship
from shark_calc.inference.namespace import Numeric, namespace


class AgeStructuredStock(NamedTuple):
    """Vital rates by [sex, age].

    Attributes
    ----------
    mortality
        Natural mortality per year. It is 0 at age 0, where the recruitment curve sets survival.
    fecundity
        Pups of both sexes per fish per year; 0 for males.
    maturity
        The proportion mature.
    weight
        What a fish adds to the reported biomass: 1 where the stock is measured in numbers.
    birth
        How one pup is shared among the classes: the sex ratio at age 0, and 0 at other ages.
    """

    mortality: FloatArray
    fecundity: FloatArray
    maturity: FloatArray
    weight: FloatArray
    birth: FloatArray

    def pups(self, numbers: Numeric) -> Numeric:
        """Pups born in a year that starts with these numbers."""
        return total(numbers, self.fecundity)

    def with_pups(self, numbers: Numeric) -> Numeric:
        """The start-of-year numbers together with the pups that they will bear."""
        return numbers + self.pups(numbers)[..., None, None] * self.birth

    def biomass(self, numbers: Numeric) -> Numeric:
        """Biomass of a year that starts with these numbers."""
        return total(self.with_pups(numbers), self.weight)

    def per_recruit(self, fishing: Numeric = 0.0) -> Numeric:
        """Equilibrium start-of-year numbers per age-1 recruit, under fishing mortality at age."""
        alive = self.birth[:, :1] * survivorship((self.mortality + fishing)[..., 1:])
        xp = namespace(alive)
        return xp.concatenate([xp.zeros_like(alive[..., :1]), alive], axis=-1)

    @property
    def unfished_pups_per_recruit(self) -> Numeric:
        """phi0. Its inverse is the least pup survival at which the stock replaces itself."""
        return self.pups(self.per_recruit())


class Gear(NamedTuple):
    """Fleets or surveys, by [gear, sex, age].

    `weight` is what one fish adds to the gear's catch or index: 1 where fish are counted.
    """

    selectivity: FloatArray
    weight: FloatArray


def total(numbers: Numeric, per_fish: Numeric) -> Numeric:
    """The sum over sex and age of numbers times a value per fish."""
    return numbers.reshape(*numbers.shape[:-2], -1) @ per_fish.ravel()


def weight_by_sex(life: LifeHistory, time_of_year: float) -> FloatArray:
    """Whole weight in kg by [sex, age]; without a weight at age, every fish counts as 1."""
    if not life.has_weight:
        return np.ones((2, life.maximum_age + 1))
    ages = life.ages + time_of_year
    return np.stack([life.weight_at(ages, "female"), life.weight_at(ages, "male")])


def stock_from(
    life: LifeHistory,
    maturity_lag: float = 0.0,
    pups_in_biomass: bool = False,
    in_weight: bool = True,
) -> AgeStructuredStock:
    """The model's schedules for a life history. Both sexes have its mortality and maturity."""
    born = life.ages == 0
    per_female = life.fecundity_at(life.ages, maturity_lag) / life.female_fraction
    return AgeStructuredStock(
        mortality=np.tile(life.mortality_at(life.ages) * ~born, (2, 1)),
        fecundity=np.outer([1.0, 0.0], per_female * ~born),
        maturity=np.tile(life.maturity_at(life.ages), (2, 1)),
        weight=np.where(in_weight, weight_by_sex(life, 0.0), 1.0) * (~born | pups_in_biomass),
        birth=np.outer([life.female_fraction, 1 - life.female_fraction], born),
    )


def gear_from(life: LifeHistory, selectivity: FloatArray, in_weight: bool | BoolArray) -> Gear:
    """Gears with `selectivity` [gear, age] for both sexes, weighing fish at mid-year."""
    by_sex = np.repeat(np.asarray(selectivity, dtype=float)[:, None, :], 2, axis=1)
    weight = np.where(np.reshape(in_weight, (-1, 1, 1)), weight_by_sex(life, 0.5), 1.0)
    return Gear(by_sex, weight * np.ones_like(by_sex))
