"""What a catch-free model is made of."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.biology.life_history import LifeHistory
from shark_calc.inference.priors import Prior
from shark_calc.models.catch_free.dynamics import Schedules, schedules

Weighting = Literal["additive", "scaled", "stated", "equal"]


@dataclass(frozen=True)
class Fleet:
    """A fleet, whose apical F in a year is a coefficient times `effort`.

    Each period has its own coefficient, and modern years have deviations as well. `effort` is 1
    in a period of constant F. With `continues_historic`, the modern coefficient multiplies the
    fleet's F in the last historic year as well.
    """

    name: str
    selectivity: FloatArray
    effort: FloatArray
    historic_prior: Prior
    modern_prior: Prior
    continues_historic: bool = False


@dataclass(frozen=True)
class Series:
    """An index of the fish that a gear selects, `timing` of the way through each year."""

    name: str
    years: IntArray
    index: FloatArray
    cv: FloatArray  # NaN where none is given
    selectivity: FloatArray
    timing: float = 0.5
    in_weight: bool = False


@dataclass(frozen=True)
class RelativeBiomass:
    """A belief about B/B0 at the start of a year. Without a CV it shares the indices' variance."""

    year: int
    value: float
    cv: float | None


@dataclass(frozen=True)
class CatchFreeModel:
    """A stock, its fisheries and the data. Selectivities run from age 1 to the plus group.

    The stock is unfished at the start of `first_year`. Years before `modern_year` are the
    historic period. Index values of the last `peel` years are predicted but not fitted.
    """

    life: LifeHistory
    first_year: int
    modern_year: int
    last_year: int
    fleets: tuple[Fleet, ...]
    series: tuple[Series, ...]
    pup_survival: Prior
    relative_biomass: tuple[RelativeBiomass, ...] = ()
    weighting: Weighting = "additive"
    autocorrelation: float = 0.9
    deviation_variance: float = 0.04
    maturity_lag: float = 0.0
    spawning_time: float = 0.5
    peel: int = 0

    @property
    def years(self) -> IntArray:
        return np.arange(self.first_year, self.last_year + 1)

    @property
    def historic_years(self) -> int:
        """How many years precede the modern period, and so the position of its first year."""
        return self.modern_year - self.first_year

    @cached_property
    def stock(self) -> Schedules:
        return schedules(self.life, self.maturity_lag, self.spawning_time)
