"""What follows from parameter values: a stock's history, its MSY and its status."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.models.age_structured.dynamics import Population
from shark_calc.models.age_structured.equilibrium import AgeStructuredEquilibrium, msy
from shark_calc.models.age_structured.projection import AgeStructuredState
from shark_calc.models.age_structured.simulation import (
    AgeStructuredHistory,
    AgeStructuredModel,
    simulate,
)

_DRAWS_AT_ONCE = 2000


@dataclass(frozen=True)
class Fitted:
    """Draws of a stock. MSY keeps the fleets at fixed `rate_shares` of the exploitation rate."""

    parameters: FloatArray
    population: Population
    final: FloatArray
    history: AgeStructuredHistory
    rate_shares: FloatArray
    catch_shares: FloatArray
    msy: AgeStructuredEquilibrium

    @classmethod
    def at(
        cls, model: AgeStructuredModel, parameters: FloatArray, mix: int, like: Self | None = None
    ) -> Self:
        """The fleets' shares are those of year number `mix`: in `like`, or in the first draw."""
        population = model.population(parameters)
        final, history = simulate(model, parameters)
        rates = (like.history if like else history).exploitation[mix, 0]
        rates, catches = rates / rates.sum(), model.recorded[mix] / model.recorded[mix].sum()
        return cls(parameters, population, final, history, rates, catches, msy(population, rates))

    def status(self) -> dict[str, FloatArray]:
        """By [year, draw]. The spawning stock is measured by the pups that it bears."""
        spawners = self.history.pups / self.history.pups[0]
        exploitation = self.history.exploitation.sum(axis=-1)
        return {
            "depletion": self.history.biomass / self.history.biomass[0],
            "stock_ratio": spawners / self.msy.spawners,
            "f_ratio": exploitation / self.msy.exploitation,
            "spawning_depletion": spawners,
            "exploitation": exploitation,
        }

    def state(self, catch_scale: float) -> AgeStructuredState:
        return AgeStructuredState(
            self.population, self.final, self.msy, self.rate_shares, self.catch_shares, catch_scale
        )


def sizes(model: AgeStructuredModel, parameters: FloatArray, years: list[int]) -> FloatArray:
    """Biomass, numbers and mature numbers by [measure, year, draw], in the years so numbered."""
    parts = []
    for start in range(0, len(parameters), _DRAWS_AT_ONCE):
        history = simulate(model, parameters[start : start + _DRAWS_AT_ONCE])[1]
        parts.append(np.stack([history.biomass, history.numbers, history.mature])[:, years])
    return np.concatenate(parts, axis=-1)
