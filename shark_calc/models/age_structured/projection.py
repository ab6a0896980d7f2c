"""Projections of a fitted age-structured model under a constant catch or exploitation rate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.models.age_structured.dynamics import Population, Year, advance
from shark_calc.models.age_structured.equilibrium import AgeStructuredEquilibrium


@dataclass(frozen=True)
class AgeStructuredState:
    """Equally weighted posterior draws of a stock as it enters the year after its last catch.

    Attributes
    ----------
    numbers
        By [draw, sex, age].
    rate_shares, catch_shares
        How the fleets divide a projected exploitation rate, and a projected catch.
    catch_scale
        The fleets' unit (whole kg, or fish) per unit of the stock's catch.
    """

    population: Population
    numbers: FloatArray
    msy: AgeStructuredEquilibrium
    rate_shares: FloatArray
    catch_shares: FloatArray
    catch_scale: float = 1.0
    policies = ("f", "catch")

    def years(self, policy: str, level: float, years: int) -> Iterator[Year]:
        """Each projected year's record."""
        if policy not in self.policies or not level >= 0:
            raise AnalysisError(
                f'Cannot project policy "{policy}" at level {level}. '
                'Use "catch" or "f", with a level of 0 or more.'
            )
        catch = (policy == "catch") * level * self.catch_scale * self.catch_shares
        rates = (policy == "f") * level * self.msy.exploitation[..., None] * self.rate_shares
        numbers = self.numbers
        for _ in range(years):
            numbers, year = advance(self.population, numbers, catch, rates)
            yield year

    def project(self, policy: str, level: float, years: int) -> tuple[FloatArray, FloatArray]:
        """SSB/SSBmsy and F/Fmsy by [draw, year], for the `years` years after the last catch.

        Policy "catch" takes `level` each year, or what the fleets can find; "f" fishes at `level`
        times the exploitation rate at MSY.
        """
        stock = self.population.stock
        pups_at_msy = self.msy.spawners * stock.pups(self.population.virgin)
        stock_ratio, f_ratio = np.empty((2, len(self.numbers), years))
        for column, year in enumerate(self.years(policy, level, years)):
            stock_ratio[:, column] = stock.pups(year.start) / pups_at_msy
            f_ratio[:, column] = year.exploitation.sum(axis=-1) / self.msy.exploitation
        return stock_ratio, f_ratio
