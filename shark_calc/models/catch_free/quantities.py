"""Trajectories, reference points and projections, for positions [..., parameter]."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology.equilibrium import Equilibrium, msy
from shark_calc.biology.life_history import LifeHistory
from shark_calc.biology.per_recruit import PerRecruit, years_in_plus_group
from shark_calc.biology.recruitment import maximum_reproductive_rate
from shark_calc.errors import AnalysisError
from shark_calc.models.catch_free.design import CatchFreeDesign
from shark_calc.models.catch_free.dynamics import (
    Schedules,
    numbers_at_age,
    plus_group_years,
    spawning_share,
    weight_at,
)
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.posterior import history


@dataclass(frozen=True)
class Trajectory:
    """A stock through time. Series are [..., year], and relative to unfished except for F."""

    life: LifeHistory
    stock: Schedules
    pup_survival: FloatArray
    numbers: FloatArray  # [..., year, age], at the start of the year
    fishing: FloatArray  # [..., year, age]
    selectivity: FloatArray  # [..., age], of all fleets together in the last year with fishing
    first_plus_years: FloatArray

    @classmethod
    def at(cls, position: FloatArray, life: LifeHistory, design: CatchFreeDesign) -> "Trajectory":
        parameters, stock = unpack(position, design), design.stock
        past = history(parameters, design)
        effort = design.fishing.historic_effort + design.fishing.modern_effort
        last = past.fishing[..., np.flatnonzero(effort.any(axis=0))[-1], :]
        return cls(
            life=life,
            stock=stock,
            pup_survival=parameters.pup_survival,
            numbers=past.numbers,
            fishing=past.fishing,
            selectivity=last / last.max(axis=-1, keepdims=True),
            first_plus_years=years_in_plus_group(stock.mortality[-1]),
        )

    @property
    def f(self) -> FloatArray:
        """Apical F: that of the most heavily fished age, all fleets together."""
        return np.asarray(self.fishing.max(axis=-1))

    @property
    def spawners(self) -> FloatArray:
        """Pups born, which is the model's spawning stock."""
        share = spawning_share(self.stock, self.stock.mortality + self.fishing)
        return np.asarray((self.numbers * share).sum(axis=-1))

    @property
    def abundance(self) -> FloatArray:
        return np.asarray(self.numbers.sum(axis=-1) / self.stock.unfished.sum())

    @property
    def biomass_index(self) -> FloatArray:
        """Biomass with the plus group at its unfished weight, as the relative index has it."""
        return np.asarray(self.numbers @ self.stock.weight / self._unfished_biomass)

    @property
    def biomass(self) -> FloatArray:
        """Biomass with the plus group at the weight of its mean age in each year."""
        gain = self._plus_weight(self._plus_years) - self.stock.weight[-1]
        return self.biomass_index + self.numbers[..., -1] * gain / self._unfished_biomass

    @property
    def alpha(self) -> FloatArray:
        return np.asarray(maximum_reproductive_rate(self.pup_survival, self.stock.phi0))

    @cached_property
    def per_recruit(self) -> PerRecruit:
        stock = self.stock
        return PerRecruit(
            mortality=stock.mortality,
            fecundity=stock.fecundity,
            weight=stock.weight,
            selectivity=self.selectivity,
            spawning_time=stock.spawning_time,
            plus_group_weight=self._plus_weight,
        )

    @cached_property
    def msy(self) -> Equilibrium:
        return msy(self.per_recruit, self.alpha)

    def continued(self, f: FloatArray | float, years: int) -> "Trajectory":
        """The last year, then `years` more at the apical F `f` and the last year's selectivity."""
        last = self.fishing[..., -1:, :]
        future = np.repeat(self.per_recruit.fishing(f)[..., None, :], years, axis=-2)
        fishing = np.concatenate([last, future], axis=-2)
        total, first = self.stock.mortality + fishing, self.numbers[..., -1, :]
        numbers = numbers_at_age(self.stock, self.pup_survival, total, first)
        plus_years = self._plus_years[..., -1]
        return replace(self, numbers=numbers, fishing=fishing, first_plus_years=plus_years)

    @property
    def _plus_years(self) -> FloatArray:
        total = self.stock.mortality + self.fishing
        return plus_group_years(self.numbers, total, self.first_plus_years)

    @property
    def _unfished_biomass(self) -> float:
        return float(self.stock.unfished @ self.stock.weight)

    def _plus_weight(self, years: FloatArray) -> FloatArray:
        return weight_at(self.life, self.life.maximum_age + years)


@dataclass(frozen=True)
class CatchFreeState:
    """Draws of the stock in its last year, from which policies are projected."""

    last_year: Trajectory
    fmsy: FloatArray
    spawners_at_msy: FloatArray
    policies = ("f",)

    @classmethod
    def after(cls, draws: Trajectory) -> "CatchFreeState":
        return cls(draws.continued(0.0, 0), draws.msy.f, draws.msy.spawners)

    def project(self, policy: str, level: float, years: int) -> tuple[FloatArray, FloatArray]:
        """SSB/SSBmsy and F/Fmsy [draw, year] when F is held at `level` times each draw's Fmsy."""
        if policy != "f":
            raise AnalysisError(
                f'The catch-free model has no absolute scale, so it cannot project a "{policy}" '
                'policy. Use the policy "f", a multiple of Fmsy.'
            )
        spawners = self.last_year.continued(level * self.fmsy, years).spawners[:, 1:]
        return spawners / self.spawners_at_msy[:, None], np.full(spawners.shape, float(level))
