"""Two sexes in quarterly steps, fished by one fleet after another.

Equations 4.35 to 4.37 of Cortés et al. (2006), after Punt and Walker (1998). Every function takes
NumPy or JAX arrays, and leading axes (posterior draws) broadcast.
"""

from typing import NamedTuple

from shark_calc.biology.recruitment import beverton_holt
from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.models.age_structured.stock import AgeStructuredStock, Gear, total

STEPS = 4
MAX_RATE = 0.95
"""The largest share of its fully selected fish that one fleet takes in one step."""
TINY = 1e-30
"""Keeps ratios and logarithms finite when a trial stock is fished out."""


class Population(NamedTuple):
    """A stock of a given size (unfished age-1 recruits) and productivity (alpha)."""

    stock: AgeStructuredStock
    fleets: Gear
    recruits: Numeric
    alpha: Numeric

    @property
    def virgin(self) -> Numeric:
        """Unfished start-of-year numbers."""
        return self.recruits[..., None, None] * self.stock.per_recruit()


class Year(NamedTuple):
    """One year: numbers at its start and middle, and each fleet's exploitation and catch.

    A fleet's `exploitation` is the sum of its rates over the year's steps.
    """

    start: Numeric
    middle: Numeric
    exploitation: Numeric
    caught: Numeric


def populate(
    stock: AgeStructuredStock, fleets: Gear, virgin_biomass: Numeric, pup_survival: Numeric
) -> Population:
    """The population that the model's two estimated parameters describe."""
    xp = namespace(virgin_biomass, pup_survival)
    recruits = xp.asarray(virgin_biomass) / stock.biomass(stock.per_recruit())
    return Population(
        stock, fleets, recruits, xp.asarray(pup_survival) * stock.unfished_pups_per_recruit
    )


def fish_year(
    stock: AgeStructuredStock, fleets: Gear, start: Numeric, catch: Numeric, exploitation: Numeric
) -> tuple[Numeric, Year]:
    """The survivors of a year, not yet aged, and the year's record.

    Each fleet (the last axis of `catch` and `exploitation`) is given a yearly catch or a yearly
    exploitation rate, the other being 0. It takes a quarter of that in a pulse in the middle of
    each step, from what the fleets before it left. Pups are born at mid-year.
    """
    xp = namespace(start, catch, exploitation)
    half_step = xp.exp(-stock.mortality / (2 * STEPS))
    exposed = fleets.selectivity * fleets.weight
    numbers, rates, caught = start, [0.0] * len(exposed), [0.0] * len(exposed)
    for step in range(STEPS):
        if step == STEPS // 2:
            numbers = middle = numbers + stock.pups(start)[..., None, None] * stock.birth
        numbers = numbers * half_step
        for fleet in range(len(exposed)):
            vulnerable = total(numbers, exposed[fleet])
            wanted = catch[..., fleet] / (vulnerable + TINY) + exploitation[..., fleet]
            rate = xp.minimum(wanted / STEPS, MAX_RATE)
            numbers = numbers * (1 - rate[..., None, None] * fleets.selectivity[fleet])
            rates[fleet] += rate
            caught[fleet] += rate * vulnerable
        numbers = numbers * half_step
    return numbers, Year(start, middle, xp.stack(rates, -1), xp.stack(caught, -1))


def advance(
    population: Population, start: Numeric, catch: Numeric, exploitation: Numeric
) -> tuple[Numeric, Year]:
    """Next year's opening numbers and this year's record.

    The pups that escape fishing pass through the Beverton-Holt curve to become age 1.
    """
    stock, fleets, unfished_recruits, alpha = population
    survivors, year = fish_year(stock, fleets, start, catch, exploitation)
    xp = namespace(survivors)
    unfished_pups = unfished_recruits * stock.unfished_pups_per_recruit
    pups = survivors[..., 0].sum(axis=-1) / unfished_pups
    recruits = (unfished_recruits * beverton_holt(pups, alpha))[..., None, None]
    recruits = recruits * stock.birth[:, :1]
    oldest = survivors[..., -2:].sum(axis=-1, keepdims=True)
    aged = [xp.zeros_like(recruits), recruits, survivors[..., 1:-2], oldest]
    return xp.concatenate(aged, axis=-1), year
