"""Equilibrium and MSY under the model's own pulse fishing, at fixed shares among the fleets."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import FloatArray
from shark_calc.biology.equilibrium import rate_of_greatest_yield
from shark_calc.biology.recruitment import equilibrium_recruits
from shark_calc.models.age_structured.dynamics import MAX_RATE, STEPS, Population, fish_year


@dataclass(frozen=True)
class AgeStructuredEquilibrium:
    """A stock at a constant total `exploitation`, with its yearly catch in the fleets' unit.

    `biomass` and `spawners` (pups born) are relative to their unfished levels.
    """

    exploitation: FloatArray
    catch: FloatArray
    biomass: FloatArray
    spawners: FloatArray


def equilibrium(
    population: Population, shares: FloatArray, exploitation: ArrayLike
) -> AgeStructuredEquilibrium:
    """Where the stock settles when the fleets divide `exploitation` in these `shares`."""
    stock, fleets, unfished_recruits, alpha = population
    exploitation = np.asarray(exploitation, dtype=float)
    by_fleet = exploitation[..., None] * shares
    pulses = np.log1p(-by_fleet[..., None, None] / STEPS * fleets.selectivity)
    numbers = stock.per_recruit(-STEPS * pulses.sum(axis=-3))
    survivors, year = fish_year(stock, fleets, numbers, 0 * by_fleet, by_fleet)
    # Pups that are caught never reach the recruitment curve.
    spr = survivors[..., 0].sum(axis=-1) / stock.unfished_pups_per_recruit
    recruits = equilibrium_recruits(spr, alpha)
    return AgeStructuredEquilibrium(
        exploitation=exploitation,
        catch=unfished_recruits * recruits * year.caught.sum(axis=-1),
        biomass=recruits * stock.biomass(numbers) / stock.biomass(stock.per_recruit()),
        spawners=recruits * stock.pups(numbers) / stock.unfished_pups_per_recruit,
    )


def msy(population: Population, shares: FloatArray) -> AgeStructuredEquilibrium:
    """The equilibrium of greatest catch."""
    best = rate_of_greatest_yield(
        lambda rate: equilibrium(population, shares, rate).catch, STEPS * MAX_RATE
    )
    return equilibrium(population, shares, best)
