"""Markov chain Monte Carlo for the catch-free model.

The data fix the total effect of a period's fleets far better than each fleet's share of it, and
the modes lie where one fleet takes all. So the sampler moves in a period's log total and log
shares, in which the ridge between the modes is nearly straight.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import nuts
from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.models.catch_free.design import CatchFreeDesign
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.posterior import evaluate

_SHARPNESS = 4.0  # of a coefficient's approach to its upper bound: the map stays linear until near


class Coordinates(NamedTuple):
    """The map from the real line to the bounded parameters, which precede the innovations."""

    lower: FloatArray
    width: FloatArray  # 0 for a fixed parameter
    sharpness: FloatArray
    log_effect: FloatArray  # of one unit of the parameter
    together: FloatArray  # [parameter, parameter], 1 where two share a total


def constrain(point: Numeric, to: Coordinates) -> tuple[Numeric, Numeric]:
    """Parameters [..., parameter] at the sampler's `point`, and the log Jacobian."""
    xp, count = namespace(point), len(to.lower)
    own = point[..., :count]
    log_share = own - xp.log(xp.exp(own) @ to.together)
    log_total = own @ to.together / to.together.sum(axis=0)
    log_size = log_total + log_share - to.log_effect  # this much of the map preserves volume
    free = to.width > 0
    excess = to.sharpness * (log_size - xp.log(xp.where(free, to.width, 1.0)))
    squeeze = xp.logaddexp(0.0, excess) / to.sharpness
    bounded = to.lower + free * xp.exp(log_size - squeeze)
    # A fixed parameter's coordinate is an idle standard normal.
    log_slope = xp.where(free, log_size - (to.sharpness + 1) * squeeze, -0.5 * own**2)
    return xp.concatenate([bounded, point[..., count:]], axis=-1), log_slope.sum(axis=-1)


def log_density(point: Numeric, data: tuple[CatchFreeDesign, Coordinates]) -> Numeric:
    """The log posterior of `point`, with each log catchability integrated over a flat prior."""
    design, coordinates = data
    xp, logarithmic = namespace(point), design.penalties.logarithmic
    position, log_jacobian = constrain(point, coordinates)
    objective, _, fit = evaluate(position, design)
    from_log_scale = logarithmic @ xp.log(position[: len(logarithmic)])
    return log_jacobian - objective - from_log_scale - 0.5 * xp.log(fit.q_precision).sum()


def sample(result: CatchFreeFit, seed: int, chains: int, draws: int, warmup: int) -> nuts.Chains:
    """Chains of parameters, started around an even split between the fleets."""
    to = coordinates(result)
    count, sizes = len(to.lower), to.together.sum(axis=0)
    above_lower = result.mode.position[:count] - to.lower
    inside = np.clip(above_lower, 0.1 * result.box.scale[:count], 0.8 * to.width)
    effects = np.where(to.width > 0, inside * np.exp(to.log_effect), 1.0)
    start = np.r_[np.log(effects @ to.together), result.mode.position[count:]]
    averaging = to.together / sizes
    covariance = 0.5 * np.eye(len(start))
    covariance[:count, :count] = np.eye(count) - averaging + 0.1**2 * averaging
    run = nuts.sample(
        log_density,
        (result.design, to),
        start,
        seed=seed,
        chains=chains,
        draws=draws,
        warmup=warmup,
        covariance=covariance,
        target_acceptance=0.8,
        retry=False,
    )
    return replace(run, positions=constrain(run.positions, to)[0])


def coordinates(result: CatchFreeFit) -> Coordinates:
    """Fleets are weighted by their effect on biomass at the end of their period."""
    design, box, position = result.design, result.box, result.mode.position
    index = unpack(np.arange(len(position)), design)
    count = index.innovations.min()
    width = (box.upper - box.lower)[:count]
    step = 1e-3 * box.scale[:count]
    nudged = position + np.vstack([np.eye(count, len(position)) * step[:, None], 0 * position])
    log_biomass = np.log(result.trajectory(nudged).biomass_index)
    effect = np.abs(log_biomass[:-1] - log_biomass[-1]) / step[:, None]

    together, sharpness, log_effect = np.eye(count), np.ones(count), np.zeros(count)
    direct = index.modern[design.fishing.continues == 0]
    for period, year in ((index.historic, result.model.historic_years), (direct, -1)):
        members = period[(width[period] > 0) & (effect[period, year] > 0)]
        together[np.ix_(members, members)] = 1
        sharpness[members], log_effect[members] = _SHARPNESS, np.log(effect[members, year])
    return Coordinates(box.lower[:count], width, sharpness, log_effect, together)
