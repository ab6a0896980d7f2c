"""The Beverton-Holt curve in terms of alpha, the lifetime reproductive rate at low density.

Spawners and recruits are relative to their unfished levels. Every function takes floats, NumPy
arrays or JAX arrays.
"""

from shark_calc.inference.namespace import Numeric, namespace


def maximum_reproductive_rate(
    pup_survival: Numeric, unfished_spawners_per_recruit: Numeric
) -> Numeric:
    """alpha = S0 phi0: recruits per recruit at low density (Myers et al. 1999)."""
    return pup_survival * unfished_spawners_per_recruit


def steepness_from_alpha(alpha: Numeric) -> Numeric:
    """h = alpha/(4 + alpha), the recruitment at a fifth of unfished spawners.

    >>> steepness_from_alpha(1.0)
    0.2
    """
    return alpha / (4 + alpha)


def alpha_from_steepness(steepness: Numeric) -> Numeric:
    """alpha = 4h/(1 - h)."""
    return 4 * steepness / (1 - steepness)


def beverton_holt(spawners: Numeric, alpha: Numeric) -> Numeric:
    """Relative recruits from relative spawners, r = alpha s/(1 + (alpha - 1) s)."""
    return alpha * spawners / (1 + (alpha - 1) * spawners)


def equilibrium_spawners(spr: Numeric, alpha: Numeric) -> Numeric:
    """Relative spawners at a constant SPR, s = (alpha SPR - 1)/(alpha - 1).

    It is 0 where the stock cannot replace itself: alpha SPR or alpha at or below 1.
    """
    xp = namespace(spr, alpha)
    persists = (alpha * spr > 1) & (alpha > 1)
    return xp.where(persists, (alpha * spr - 1) / xp.where(persists, alpha - 1, 1.0), 0.0)


def equilibrium_recruits(spr: Numeric, alpha: Numeric) -> Numeric:
    """Relative recruits at a constant SPR, r = s/SPR."""
    spawners = equilibrium_spawners(spr, alpha)
    return spawners / namespace(spawners).where(spawners > 0, spr, 1.0)
