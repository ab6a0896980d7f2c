"""Coordinates in which the state-space posterior is close to a standard normal.

Sampling the states directly ties them to the process variance, and sampling the process errors
ties them to K. Three changes of variable avoid both. Their Jacobians are counted, so they affect
speed and not the posterior.

1. A state is written y = ln(P - least P that could supply that year's catch). The cliff at which
   the catch exceeds the stock, where trajectories diverge, moves to minus infinity.
2. Linearized about a reference trajectory, the states given the parameters are normal, and the
   sampler moves their standard scores z:

       y = reference + basis (pull / precision + z / sqrt(precision))

   The basis diagonalizes the process and the observation precision at once, so no matrix is
   factorized while sampling.
3. Catches bound K sharply from below and only weakly from above, so the sampler's steps in ln K
   are short below the reference value and long above it. The other parameters move with ln K
   along their regression on it, since uneven steps would otherwise bend the ridge of K and r.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import linalg

from shark_calc.arrays import FloatArray
from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.inference.prior_vector import PriorVector
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.state_space.model import (
    DEPLETION_FLOOR,
    StateSpaceObservations,
    StateSpaceParameters,
    annual_catch,
    best_scale,
    log_joint,
    observation_variances,
    process_errors,
    total_weight,
)

_SHORT_STEP, _LONG_STEP = 0.25, 2.5  # in units of the spread of ln K below its median


class Linearization(NamedTuple):
    """The model near a reference trajectory, in the components of its basis."""

    reference: Numeric
    basis: Numeric
    process_effects: Numeric  # d(process errors) / d(component)
    process_precision: Numeric  # for a process variance of 1
    index_precision: Numeric  # [series, component], for weights that sum to 1
    index_pull: Numeric  # likewise


@dataclass(frozen=True)
class Target:
    """All that the log density reads. Only a new curve or new array shapes recompile it."""

    curve: ProductionCurve = field(metadata={"static": True})
    priors: PriorVector
    q_terms: Numeric
    data: StateSpaceObservations
    near: Linearization
    k_centre: Numeric  # in K's free coordinate
    slopes: Numeric  # of every free coordinate on K's


def least_depletion(
    curve: ProductionCurve, theta: StateSpaceParameters, data: StateSpaceObservations
) -> Numeric:
    """Each year's depletion below which even the fastest growth would not supply the catch."""
    growth = 1 + theta.r * curve.production(np.float64(DEPLETION_FLOOR), 1.0) / DEPLETION_FLOOR
    return data.informed * annual_catch(theta, data) / (theta.k * growth)


def linearize(
    curve: ProductionCurve,
    data: StateSpaceObservations,
    theta: StateSpaceParameters,
    reference: FloatArray,
) -> Linearization:
    """The coordinates that suit a posterior centred on these parameters and states y."""
    step, years = 1e-6, len(reference)
    x = np.log(np.exp(reference) + least_depletion(curve, theta, data))
    stretch = np.exp(reference - x)  # dx/dy
    # Each error is its own state less a function of the one before, so one shift gives all slopes.
    before, after = (process_errors(curve, theta, x + shift, data) for shift in (0, step))
    jacobian = (np.eye(years) + np.diag((after - before)[1:] / step - 1, -1)) * stretch

    weights = data.fitted / observation_variances(theta, data)
    shares = weights / total_weight(weights)[:, None]
    residuals = data.log_index - x - best_scale(x, weights, data)[:, None]
    by_series = np.array([np.diag(share) - np.outer(share, share) for share in shares])
    by_series *= np.outer(stretch, stretch)
    process = jacobian.T @ jacobian
    whole = process / theta.process_variance + np.tensordot(weights.sum(axis=1), by_series, 1)
    process_precision, basis = linalg.eigh(process, whole + 1e-6 * np.eye(years))
    return Linearization(
        reference=reference,
        basis=basis,
        process_effects=jacobian @ basis,
        process_precision=np.maximum(process_precision, 1e-12),
        index_precision=np.maximum(((by_series @ basis) * basis).sum(axis=1), 0),
        index_pull=(shares * residuals * stretch) @ basis,
    )


class Point(NamedTuple):
    """What a position stands for. ``log_weight`` is ln(prior density x Jacobian)."""

    theta: StateSpaceParameters
    y: Numeric
    x: Numeric
    log_weight: Numeric


def decode(position: Numeric, target: Target) -> Point:
    """The parameters and states at one position, or at many on leading axes."""
    xp = namespace(position)
    curve, data, near = target.curve, target.data, target.near
    for_k, free, scores = xp.split(position, [1, len(target.priors.rounding)], axis=-1)
    bend = xp.logaddexp(0.0, for_k - 1)
    steps = _SHORT_STEP * for_k + _LONG_STEP * (bend - np.logaddexp(0.0, -1.0))
    free = xp.concatenate([target.k_centre + 0 * for_k, free], axis=-1)
    free += target.slopes * target.priors.rounding[0] * steps
    values, log_prior = target.priors.constrain(free)
    log_prior += xp.log(_SHORT_STEP - _LONG_STEP * xp.expm1(-bend[..., 0]))
    theta = StateSpaceParameters.split(values)

    least = least_depletion(curve, theta, data)
    errors = process_errors(curve, theta, xp.log(xp.exp(near.reference) + least), data)
    totals = (data.fitted / observation_variances(theta, data)).sum(axis=-1)
    precision = near.process_precision / theta.process_variance + totals @ near.index_precision
    pull = totals @ near.index_pull - errors @ near.process_effects / theta.process_variance
    y = near.reference + (pull / precision + scores / xp.sqrt(precision)) @ near.basis.T
    x = xp.log(xp.exp(y) + least)
    return Point(theta, y, x, log_prior + (y - x - 0.5 * xp.log(precision)).sum(axis=-1))


def log_density(position: Numeric, target: Target) -> Numeric:
    """The log posterior density of one position, up to a constant."""
    theta, _, x, log_weight = decode(position, target)
    return log_weight + log_joint(target.curve, theta, x, target.data, target.q_terms)
