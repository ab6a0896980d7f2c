"""Numbers at age relative to unfished recruitment, on NumPy or JAX arrays.

Ages run from 1 to the plus group on the last axis. Leading axes (draws) broadcast.
"""

from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology.life_history import LifeHistory
from shark_calc.biology.per_recruit import (
    spawners_per_recruit,
    survivorship,
    with_plus_group,
    years_in_plus_group,
)
from shark_calc.biology.recruitment import beverton_holt, maximum_reproductive_rate
from shark_calc.inference.namespace import Numeric, namespace


class Schedules(NamedTuple):
    """The life history by age. `weight` has the plus group at its unfished mean age."""

    mortality: FloatArray
    fecundity: FloatArray
    weight: FloatArray
    spawning_time: float
    unfished: FloatArray
    phi0: float


def schedules(life: LifeHistory, maturity_lag: float, spawning_time: float) -> Schedules:
    """Tabulate a life history at ages 1 to the plus group."""
    ages = life.ages[1:]
    mortality, fecundity = life.mortality_at(ages), life.fecundity_at(ages, maturity_lag)
    oldest = weight_at(life, ages[-1] + years_in_plus_group(mortality[-1]))
    return Schedules(
        mortality=mortality,
        fecundity=fecundity,
        weight=with_plus_group(weight_at(life, ages), oldest),
        spawning_time=spawning_time,
        unfished=survivorship(mortality),
        phi0=float(spawners_per_recruit(mortality, fecundity, spawning_time)),
    )


def weight_at(life: LifeHistory, age: FloatArray) -> FloatArray:
    """Female weight; 1 if the life history has none, so that biomass and yield count fish."""
    return life.weight_at(age) if life.has_weight else np.ones_like(age)


def spawning_share(stock: Schedules, total_mortality: Numeric) -> Numeric:
    """What a fish alive at the start of the year adds to relative spawners, E exp(-t Z)/phi0."""
    surviving = namespace(total_mortality).exp(-stock.spawning_time * total_mortality)
    return stock.fecundity * surviving / stock.phi0


def numbers_at_age(
    stock: Schedules, pup_survival: Numeric, total_mortality: Numeric, first: Numeric
) -> Numeric:
    """Numbers [..., year, age] at the start of each year of Z [..., year, age], from `first`."""
    xp = namespace(total_mortality)
    alpha = xp.asarray(maximum_reproductive_rate(pup_survival, stock.phi0))[..., None]
    by_year = xp.moveaxis(total_mortality, -2, 0)
    rates = xp.exp(-by_year), spawning_share(stock, by_year)

    def advance(numbers: Numeric, year: tuple[Numeric, Numeric]) -> tuple[Numeric, Numeric]:
        survival, share = year
        recruits = beverton_holt((numbers * share).sum(axis=-1, keepdims=True), alpha)
        alive = numbers * survival
        oldest = alive[..., -2:-1] + alive[..., -1:]
        return xp.concatenate([recruits, alive[..., :-2], oldest], axis=-1), numbers

    numbers = xp.broadcast_to(first, by_year.shape[1:])
    if xp is not np:
        from jax import lax

        return xp.moveaxis(lax.scan(advance, numbers, rates)[1], 0, -2)
    history = np.empty_like(by_year)
    for index, year in enumerate(zip(*rates, strict=True)):
        numbers, history[index] = advance(numbers, year)
    return np.moveaxis(history, 0, -2)


def plus_group_years(
    numbers: FloatArray, total_mortality: FloatArray, first: Numeric
) -> FloatArray:
    """Mean years [..., year] by which the plus group is past its first age."""
    staying = numbers[..., :-1, -1] * np.exp(-total_mortality[..., :-1, -1])
    share = staying / np.maximum(numbers[..., 1:, -1], np.finfo(float).tiny)
    years = np.empty(numbers.shape[:-1])
    years[..., 0] = first
    for index in range(share.shape[-1]):
        years[..., index + 1] = share[..., index] * (years[..., index] + 1)
    return years
