"""Projections of a fitted production model under a constant catch or harvest rate."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.models.production.dynamics import ProductionCurve

COLLAPSED = 1e-6
"""The depletion at which a stock is held once the catch exceeds what is left."""


@dataclass(frozen=True)
class ProcessError:
    """Lognormal process error: e(t) = rho e(t-1) + sd sqrt(1 - rho^2) z(t), from e = 0.

    Equations 4.14 and 4.15 of Cortés et al. (2006). ``sd`` is one value or one per draw. With
    ``feedback`` off, the error scales the reported biomass but never enters the dynamics.
    """

    sd: float | FloatArray = 0.0
    autocorrelation: float = 0.0
    feedback: bool = True

    def multipliers(self, rng: np.random.Generator, draws: int, years: int) -> FloatArray:
        """exp(e) by [year, draw]. A longer projection extends a shorter one."""
        if not np.any(self.sd):
            return np.broadcast_to(1.0, (years, draws))
        errors = rng.standard_normal((years, draws)) * self.sd
        errors *= np.sqrt(1 - self.autocorrelation**2)
        for year in range(1, years):
            errors[year] += self.autocorrelation * errors[year - 1]
        return np.exp(errors)


@dataclass(frozen=True)
class ProductionState:
    """Equally weighted posterior draws of a stock as it enters the year after its last catch.

    ``depletion`` is B/K at the start of that year. ``end_of_year`` reports each projected year
    by its closing biomass instead of its opening one.
    """

    curve: ProductionCurve
    r: FloatArray
    k: FloatArray
    depletion: FloatArray
    process_error: ProcessError = ProcessError()
    end_of_year: bool = False
    seed: int = 0
    policies = ("f", "catch")

    def project(self, policy: str, level: float, years: int) -> tuple[FloatArray, FloatArray]:
        """B/Bmsy and F/Fmsy by [draw, year], for the ``years`` years after the last catch.

        Policy "catch" takes ``level`` each year, or what is left; "f" fishes at ``level`` times
        Fmsy. Every policy meets the same process errors, so their differences are not noise.
        """
        if policy not in self.policies or not level >= 0:
            raise AnalysisError(
                f'Cannot project policy "{policy}" at level {level}. '
                'Use "catch" or "f", with a level of 0 or more.'
            )
        rng = np.random.default_rng(self.seed)
        noise = self.process_error.multipliers(rng, len(self.r), years)
        fmsy = self.curve.fmsy(self.r)
        stock_ratio, f_ratio = np.empty(noise.shape), np.empty(noise.shape)
        true = seen = np.maximum(self.depletion, COLLAPSED)
        for year in range(years):
            wanted = level / self.k if policy == "catch" else level * fmsy * true
            taken = np.minimum(wanted, true)
            opening = seen
            expected = self.curve.step(true, self.r, taken)
            seen = np.maximum(expected * noise[year], COLLAPSED)
            true = seen if self.process_error.feedback else np.maximum(expected, COLLAPSED)
            reported = seen if self.end_of_year else opening
            np.divide(reported, self.curve.bmsy_over_k, out=stock_ratio[year])
            np.divide(taken, reported * fmsy, out=f_ratio[year])
        return stock_ratio.T, f_ratio.T
