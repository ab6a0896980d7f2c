"""Whether a life history lets a stock replace itself, and what would (Brooks and Cortés).

The test is alpha = S0 phi0 > 1, which is the same as steepness above 0.2.
"""

from dataclasses import dataclass, replace

import numpy as np

from shark_calc.biology.life_history import LifeHistory, Schedule
from shark_calc.biology.maturity import KnifeEdge
from shark_calc.biology.per_recruit import spawners_per_recruit
from shark_calc.biology.recruitment import maximum_reproductive_rate, steepness_from_alpha
from shark_calc.errors import AnalysisError

_MORTALITY_BRACKET = (1e-6, 20.0)


@dataclass(frozen=True)
class Viability:
    """Alpha of a life history, and the limit of each vital rate with the others held.

    Recruits are one year old. `spawning_time` is the share of the year gone at pupping,
    `maturity_lag` the years from maturity to the first litter, and without `plus_group`
    no animal outlives the maximum age.
    """

    life: LifeHistory
    spawning_time: float = 0.0
    maturity_lag: float = 0.0
    plus_group: bool = True

    @property
    def spawners_per_recruit(self) -> float:
        """phi0, the female pups that a female recruit bears in its life without fishing."""
        age = self.life.ages[1:]
        mortality = self.life.mortality_at(age)
        fecundity = self.life.fecundity_at(age, self.maturity_lag)
        return float(
            spawners_per_recruit(mortality, fecundity, self.spawning_time, self.plus_group)
        )

    @property
    def alpha(self) -> float:
        return float(maximum_reproductive_rate(self.life.pup_survival, self.spawners_per_recruit))

    @property
    def steepness(self) -> float:
        return float(steepness_from_alpha(self.alpha))

    def least_pup_survival(self) -> float:
        """1 / phi0. Above 1, no survival is enough."""
        return self.life.pup_survival / self._positive_alpha()

    def least_litter_size(self) -> float:
        """Litter size / alpha; litters that vary with age are scaled, and the largest given."""
        return self.life.largest_litter / self._positive_alpha()

    def greatest_mortality(self) -> float | None:
        """The M, the same at all ages from 1, at which alpha is 1; None if there is none."""
        from scipy.optimize import brentq

        def surplus(mortality: float) -> float:
            life = replace(self.life, natural_mortality=Schedule((mortality,)))
            return replace(self, life=life).alpha - 1

        low, high = _MORTALITY_BRACKET
        if surplus(low) <= 0 or surplus(high) >= 0:
            return None
        return float(brentq(surplus, low, high, xtol=1e-12))

    def latest_maturity(self) -> int | None:
        """The last whole age of knife-edge maturity with alpha above 1; None if there is none."""
        for age in range(self.life.maximum_age, 0, -1):
            if replace(self, life=replace(self.life, maturity=KnifeEdge(age))).alpha > 1:
                return age
        return None

    def remedies(self) -> list[str]:
        """The four limits in words, each beside the present value."""
        life, survival = self.life, self.least_pup_survival()
        mortality, maturity = self.greatest_mortality(), self.latest_maturity()
        rates = life.mortality_at(life.ages[1:])
        mature = life.ages[life.maturity_at(life.ages) >= 0.5]
        half_mature = f"half are mature by {mature[0]:g}" if mature.size else "under half mature"
        return [
            f"pup survival above {survival:.3f} (now {life.pup_survival:.3f})"
            + (", which is impossible" if survival >= 1 else ""),
            f"litter size above {self.least_litter_size():.2f} (now {life.largest_litter:.2f})",
            "no natural mortality is low enough"
            if mortality is None
            else f"natural mortality below {mortality:.3f} at all ages from 1 "
            f"(now {np.min(rates):.3f} to {np.max(rates):.3f})",
            "no age at maturity is early enough"
            if maturity is None
            else f"all females mature by age {maturity} (now {half_mature})",
        ]

    def _positive_alpha(self) -> float:
        if self.alpha <= 0:
            raise AnalysisError(
                "No female in this life history ever gives birth. Check its maturity, litter "
                "size and maximum age."
            )
        return self.alpha


def require_viable(
    life: LifeHistory,
    *,
    spawning_time: float = 0.0,
    maturity_lag: float = 0.0,
    plus_group: bool = True,
) -> None:
    """Refuse a life history with alpha at or below 1, and give the four ways to mend it."""
    viability = Viability(life, spawning_time, maturity_lag, plus_group)
    if viability.alpha > 1:
        return
    remedies = "\n".join(f"  - {remedy}" for remedy in viability.remedies())
    raise AnalysisError(
        f"This life history cannot replace itself even without fishing: alpha is "
        f"{viability.alpha:.3f} and must be above 1 (steepness is {viability.steepness:.3f} and "
        f"must be above 0.2). Change one of these, or several by less:\n{remedies}"
    )
