"""Population parameters of many life tables at once (Caswell 2001; Cortés 2002).

Schedules are arrays [table, age] for females, from age 0, in yearly steps.
"""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.biology.array_checks import finite
from shark_calc.errors import AnalysisError

_MAX_ITERATIONS = 100


@dataclass(frozen=True)
class LifeTables:
    """One value for each life table.

    Attributes
    ----------
    r
        Intrinsic rate of increase per year.
    net_reproductive_rate
        R0, the daughters that a newborn female can expect to bear.
    stable_generation_time
        A, the mean age of mothers in the stable age distribution.
    growth_generation_time
        T, the years in which the population grows by the factor R0.
    cohort_generation_time
        mu1, the mean age at which a cohort gives birth.
    juvenile_years
        The sum over juvenile ages from 1 of the share of births, in the stable age
        distribution, that are to older mothers. Divided by A, it is the juvenile elasticity.
    """

    r: FloatArray
    net_reproductive_rate: FloatArray
    stable_generation_time: FloatArray
    growth_generation_time: FloatArray
    cohort_generation_time: FloatArray
    juvenile_years: FloatArray

    def elasticities(self, extra_year: bool = False) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Of lambda to fertility, juvenile survival and adult survival; they sum to 1.

        They equal those of `matrix.leslie_matrix`, where fertility includes pup survival.
        With `extra_year`, the first two divide by A + 1 in place of A.
        """
        years = self.stable_generation_time + extra_year
        fertility, juvenile = 1 / years, self.juvenile_years / years
        return fertility, juvenile, 1 - fertility - juvenile


def solve_life_tables(
    survival: FloatArray, fecundity: FloatArray, adult_age: int | IntArray
) -> LifeTables:
    """Solve the Euler-Lotka equation, sum of l(x) m(x) exp(-r x) = 1, for every table.

    `survival` runs from age x to x + 1, `fecundity` is female pups per female on reaching
    age x, and survival counts as juvenile below `adult_age` (at least 1; one, or one a table).
    """
    survival, fecundity = finite("survival", survival, 2), finite("fecundity", fecundity, 2)
    if survival.shape != fecundity.shape:
        raise AnalysisError(
            f"survival has the shape {survival.shape} and fecundity {fecundity.shape}. Give both "
            "for the same tables and ages."
        )
    # Newborns cannot breed, so the sums start at age 1, where l(1) is pup survival.
    age = np.arange(1.0, survival.shape[1])
    births = np.cumprod(survival[:, :-1], axis=1) * fecundity[:, 1:]
    lifetime = births.sum(axis=1)
    if np.any(lifetime <= 0):
        raise AnalysisError(
            "In some life tables no female lives to give birth. Check that the age at first "
            "reproduction is below the shortest lifespan."
        )
    cohort_time = births @ age / lifetime
    r, shares = _euler_lotka(births, age, np.log(lifetime) / cohort_time)
    # T = ln(R0) / r tends to mu1 as r tends to 0.
    growth_time = np.divide(np.log(lifetime), r, out=cohort_time.copy(), where=np.abs(r) > 1e-9)
    juvenile_years = np.sum(shares * (np.minimum(age, np.reshape(adult_age, (-1, 1))) - 1), axis=1)
    return LifeTables(r, lifetime, shares @ age, growth_time, cohort_time, juvenile_years)


def _euler_lotka(
    births: FloatArray, age: FloatArray, r: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Newton's method on the log of the sum, which is convex in r and so always converges."""
    for _ in range(_MAX_ITERATIONS):
        shares = births * np.exp(-np.outer(r, age))
        total = shares.sum(axis=1)
        if np.max(np.abs(total - 1)) < 1e-12:
            return r, shares
        r = r + np.log(total) * total / (shares @ age)
    raise AnalysisError("The Euler-Lotka equation has no solution. Check the vital rates.")


def inflection_point(r: FloatArray, generation_time: FloatArray) -> FloatArray:
    """Bmsy / K = 0.633 - 0.187 ln(r T) (Fowler 1988), for r above 0 and held within 0 to 1."""
    return np.clip(0.633 - 0.187 * np.log(r * generation_time), 0.0, 1.0)
