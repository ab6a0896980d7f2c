"""Equilibrium reference points: MSY and the F that leaves a given SPR.

Leading axes (posterior draws, say) are solved together, on NumPy or JAX arrays.
"""

from collections.abc import Callable
from dataclasses import dataclass

from shark_calc.biology.per_recruit import PerRecruit
from shark_calc.biology.recruitment import equilibrium_recruits, equilibrium_spawners
from shark_calc.inference.namespace import Numeric, namespace

MAX_F = 5.0
_BISECTIONS = 22
_SLOPE_STEP = 1e-5


@dataclass(frozen=True)
class Equilibrium:
    """A stock at a constant apical F: yield per unfished recruit, the rest relative to unfished."""

    f: Numeric
    spr: Numeric
    spawners: Numeric
    recruits: Numeric
    biomass: Numeric
    yield_: Numeric


def equilibrium(stock: PerRecruit, alpha: Numeric, f: Numeric) -> Equilibrium:
    """Where a Beverton-Holt stock settles when fished at `f`."""
    spr = stock.spr(f)
    recruits = equilibrium_recruits(spr, alpha)
    return Equilibrium(
        f=f,
        spr=spr,
        spawners=equilibrium_spawners(spr, alpha),
        recruits=recruits,
        biomass=recruits * stock.biomass(f) / stock.biomass(),
        yield_=recruits * stock.yield_(f),
    )


def msy(stock: PerRecruit, alpha: Numeric, max_f: float = MAX_F) -> Equilibrium:
    """The equilibrium of greatest yield. F is 0 where alpha is at or below 1."""
    unfished = stock.spawners()

    def sustained_yield(f: Numeric) -> Numeric:
        return equilibrium_recruits(stock.spawners(f) / unfished, alpha) * stock.yield_(f)

    return equilibrium(stock, alpha, rate_of_greatest_yield(sustained_yield, max_f))


def f_at_spr(stock: PerRecruit, target: Numeric, max_f: float = MAX_F) -> Numeric:
    """The apical F that leaves `target` of unfished spawners per recruit (0.3 gives F30%).

    It is `max_f` where even that rate leaves more.
    """
    unfished = stock.spawners()
    return _falling_root(lambda f: stock.spawners(f) / unfished - target, max_f)


def rate_of_greatest_yield(
    sustained_yield: Callable[[Numeric], Numeric], max_rate: float
) -> Numeric:
    """The rate in [0, `max_rate`] at the peak of a yield curve that has one peak."""
    return _falling_root(
        lambda rate: sustained_yield(rate + _SLOPE_STEP) - sustained_yield(rate - _SLOPE_STEP),
        max_rate,
    )


def _falling_root(function: Callable[[Numeric], Numeric], upper: float) -> Numeric:
    """Where `function` stops being positive in [0, `upper`].

    Bisection brackets the root. One step of false position then squares the error and makes the
    root a smooth function of the parameters, which the delta method needs.
    """
    at_zero = function(0.0)
    xp = namespace(at_zero)
    low, width = xp.zeros_like(at_zero), upper
    for _ in range(_BISECTIONS):
        width /= 2
        low = xp.where(function(low + width) > 0, low + width, low)
    left, right = function(low), function(low + width)
    crosses = (left > 0) & (right <= 0)
    fraction = xp.where(crosses, left / xp.where(crosses, left - right, 1.0), right > 0)
    return low + width * fraction
