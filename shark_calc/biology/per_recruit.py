"""What one recruit contributes over its life at constant mortality (Goodyear 1993).

Age is the last axis of every array and starts at the age of recruitment. Leading axes (draws,
sexes, levels of fishing) broadcast. Every function takes NumPy or JAX arrays.
"""

from collections.abc import Callable
from dataclasses import dataclass

from shark_calc.inference.namespace import Numeric, namespace


def survivorship(mortality: Numeric, plus_group: bool = True) -> Numeric:
    """Numbers at the start of each age per recruit, l(a) = exp(-sum of Z over younger ages).

    A plus group holds all older fish as well, so its l is divided by 1 - exp(-Z).

    >>> import numpy as np
    >>> survivorship(np.log([2.0, 2.0, 2.0])).round(6).tolist()
    [1.0, 0.5, 0.5]
    """
    xp = namespace(mortality)
    alive = xp.exp(mortality - xp.cumsum(mortality, axis=-1))
    if not plus_group:
        return alive
    oldest = alive[..., -1:] / -xp.expm1(-mortality[..., -1:])
    return xp.concatenate([alive[..., :-1], oldest], axis=-1)


def years_in_plus_group(mortality: Numeric) -> Numeric:
    """Mean years by which the plus group exceeds its first age at equilibrium, 1/(exp(Z) - 1)."""
    return 1 / namespace(mortality).expm1(mortality)


def spawners_per_recruit(
    mortality: Numeric, fecundity: Numeric, spawning_time: Numeric = 0.0, plus_group: bool = True
) -> Numeric:
    """Lifetime pups per recruit, phi = sum of l(a) exp(-t Z(a)) E(a).

    `fecundity` E is pups per fish per year, maturity included, and `spawning_time` t is the
    fraction of the year that has passed at pupping. With Z = M this is phi0.
    """
    xp = namespace(mortality, fecundity, spawning_time)
    at_pupping = survivorship(mortality, plus_group) * xp.exp(-spawning_time * mortality)
    return xp.sum(at_pupping * fecundity, axis=-1)


def yield_per_recruit(
    natural: Numeric, fishing: Numeric, weight: Numeric, plus_group: bool = True
) -> Numeric:
    """Lifetime catch in weight per recruit, sum of w l F (1 - exp(-Z))/Z (Baranov's equation)."""
    xp = namespace(natural, fishing, weight)
    total = natural + fishing
    caught = survivorship(total, plus_group) * fishing / total * -xp.expm1(-total)
    return xp.sum(caught * weight, axis=-1)


def with_plus_group(at_age: Numeric, oldest: Numeric) -> Numeric:
    """`at_age` with its last age replaced by `oldest`, which may have leading axes of its own."""
    xp = namespace(at_age, oldest)
    is_last = xp.arange(at_age.shape[-1]) == at_age.shape[-1] - 1
    return xp.where(is_last, xp.asarray(oldest)[..., None], at_age)


@dataclass(frozen=True)
class PerRecruit:
    """A stock's schedules by age, and its per-recruit quantities at an apical F.

    `plus_group_weight` gives the plus group's weight from its mean years past the last age.
    Without it the last entry of `weight` applies at every F.
    """

    mortality: Numeric
    fecundity: Numeric
    weight: Numeric
    selectivity: Numeric
    spawning_time: float = 0.0
    plus_group: bool = True
    plus_group_weight: Callable[[Numeric], Numeric] | None = None

    def fishing(self, f: Numeric) -> Numeric:
        """Fishing mortality at age."""
        return namespace(f, self.selectivity).asarray(f)[..., None] * self.selectivity

    def spawners(self, f: Numeric = 0.0) -> Numeric:
        """Spawners per recruit, phi(F)."""
        total = self.mortality + self.fishing(f)
        return spawners_per_recruit(total, self.fecundity, self.spawning_time, self.plus_group)

    def spr(self, f: Numeric) -> Numeric:
        """The spawning potential ratio, phi(F)/phi(0)."""
        return self.spawners(f) / self.spawners()

    def yield_(self, f: Numeric) -> Numeric:
        """Yield per recruit, in the unit of `weight`."""
        return yield_per_recruit(self.mortality, self.fishing(f), self._weight(f), self.plus_group)

    def biomass(self, f: Numeric = 0.0) -> Numeric:
        """Biomass per recruit at the start of the year."""
        alive = survivorship(self.mortality + self.fishing(f), self.plus_group)
        return (alive * self._weight(f)).sum(axis=-1)

    def _weight(self, f: Numeric) -> Numeric:
        if self.plus_group_weight is None or not self.plus_group:
            return self.weight
        years = years_in_plus_group((self.mortality + self.fishing(f))[..., -1])
        return with_plus_group(self.weight, self.plus_group_weight(years))
