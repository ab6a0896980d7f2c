"""A stock's vital rates, as the life table and the age-structured models take them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray
from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.errors import AnalysisError

Sex = Literal["female", "male"]
AgeCurve = Callable[[ArrayLike], FloatArray]


@dataclass(frozen=True)
class Schedule:
    """Values at ages 0, 1, 2, ...: linear in between, and constant after the last.

    A single value is therefore the same at every age.

    Examples
    --------
    >>> Schedule((0.3, 0.2, 0.1))([0.5, 9.0]).tolist()
    [0.25, 0.1]
    """

    values: tuple[float, ...]

    def __call__(self, age: ArrayLike) -> FloatArray:
        ages = np.arange(len(self.values))
        return np.asarray(np.interp(np.asarray(age, dtype=float), ages, self.values))


@dataclass(frozen=True)
class ExponentialDecline:
    """A rate that falls by the same proportion each year, M = M0 exp(-decline age)."""

    at_birth: float
    decline: float

    def __call__(self, age: ArrayLike) -> FloatArray:
        return self.at_birth * np.exp(-self.decline * np.asarray(age, dtype=float))


@dataclass(frozen=True)
class LifeHistory:
    """Vital rates of one stock. Use `dataclasses.replace` for a sensitivity run.

    Attributes
    ----------
    maximum_age
        The oldest age of a life table, and the plus group of a population model.
    natural_mortality
        Instantaneous rate per year, from a birthday to the next.
    maturity
        Proportion of females that are mature at an age.
    litter_size
        Pups of both sexes in one litter: a number, or a curve of the mother's age.
    reproductive_cycle
        Years from one litter to the next.
    pup_survival
        Survival from birth to age 1 at low density.
    female_fraction
        Share of pups that are female.
    female_growth, male_growth, length_weight
        Optional. Males grow as females do unless they have their own curve.
    weight
        Whole weight in kg at age, for a stock that has no growth curve.
    """

    maximum_age: int
    natural_mortality: AgeCurve
    maturity: AgeCurve
    litter_size: float | AgeCurve
    reproductive_cycle: float
    pup_survival: float
    female_fraction: float = 0.5
    female_growth: VonBertalanffy | None = None
    male_growth: VonBertalanffy | None = None
    length_weight: LengthWeight | None = None
    weight: AgeCurve | None = None

    @property
    def ages(self) -> FloatArray:
        """Ages 0 to the maximum."""
        return np.arange(self.maximum_age + 1, dtype=float)

    @property
    def has_weight(self) -> bool:
        """Whether `weight_at` can answer; if not, a model must work in numbers."""
        from_length = self.female_growth is not None and self.length_weight is not None
        return self.weight is not None or from_length

    @property
    def largest_litter(self) -> float:
        """Mean litter size at the age where it is greatest."""
        return float(self.litter_size_at(self.ages).max())

    def growth(self, sex: Sex = "female") -> VonBertalanffy:
        curve = (self.male_growth if sex == "male" else None) or self.female_growth
        if curve is None:
            raise AnalysisError(
                "The life history has no growth curve. Add linf, k and t0 to its parameters."
            )
        return curve

    def length_at(self, age: ArrayLike, sex: Sex = "female") -> FloatArray:
        """Length in cm."""
        return self.growth(sex).length_at(age)

    def weight_at(self, age: ArrayLike, sex: Sex = "female") -> FloatArray:
        """Whole weight in kg."""
        if self.weight is not None:
            return self.weight(age)
        if self.length_weight is None or self.female_growth is None:
            raise AnalysisError(
                "The life history gives no weight at age. Add a weight column to its table by "
                "age, or linf, k, t0, weight_a and weight_b to its parameters; or give catches "
                "and indices in numbers."
            )
        return self.length_weight.weight_kg(self.length_at(age, sex))

    def mortality_at(self, age: ArrayLike) -> FloatArray:
        """Instantaneous natural mortality per year."""
        return self.natural_mortality(age)

    def survival_at(self, age: ArrayLike) -> FloatArray:
        """Survival to the next birthday without fishing; at age 0, that at low density."""
        return np.where(np.equal(age, 0), self.pup_survival, np.exp(-self.mortality_at(age)))

    def maturity_at(self, age: ArrayLike) -> FloatArray:
        """Proportion of females mature."""
        return self.maturity(age)

    def litter_size_at(self, age: ArrayLike) -> FloatArray:
        """Pups of both sexes per litter."""
        if callable(self.litter_size):
            return self.litter_size(age)
        return np.full(np.shape(age), float(self.litter_size))

    def fecundity_at(self, age: ArrayLike, maturity_lag: float = 0.0) -> FloatArray:
        """Female pups per female per year; equally, pups per fish of either sex.

        This is litter size x female fraction / cycle x maturity. A `maturity_lag` of one
        year lets only those females give birth that were mature a year before.
        """
        mature = self.maturity_at(np.asarray(age, dtype=float) - maturity_lag)
        return self.litter_size_at(age) * self.female_fraction / self.reproductive_cycle * mature
