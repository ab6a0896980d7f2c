"""Samples the state-space posterior: short pilot runs place the coordinates for the real one."""

from dataclasses import dataclass
from typing import Any

import jax
import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import nuts
from shark_calc.inference.prior_vector import stack_priors
from shark_calc.models.production.state_space import coordinates
from shark_calc.models.production.state_space.model import (
    StateSpaceModel,
    StateSpaceObservations,
    StateSpaceParameters,
    catchability_terms,
)
from shark_calc.models.production.state_space.posterior import StateSpacePosterior, complete_draws
from shark_calc.models.production.state_space.start import starting_point

jax.tree_util.register_dataclass(coordinates.Target)

_PILOTS = 2
_PILOT_DRAWS = 100
_RIDGE_CORRELATION = 0.6  # a pilot is too short to measure a weaker one
_TARGET_ACCEPTANCE = 0.95
_LONGER = 4  # times as many draws, for a run that has not mixed


@dataclass(frozen=True)
class _Guess:
    """The posterior's rough centre, and the spread of each parameter's logarithm below it."""

    values: FloatArray
    spread: FloatArray
    slopes: FloatArray  # of each logarithm on ln K
    y: FloatArray


def sample_posterior(
    model: StateSpaceModel,
    data: StateSpaceObservations,
    rng: np.random.Generator,
    *,
    chains: int = 4,
    draws: int = 1000,
    extend: bool = True,
) -> StateSpacePosterior:
    """Fit the model by NUTS, keeping ``draws`` from each chain.

    With ``extend``, a run that fails on R-hat or effective size, for a parameter, MSY or the last
    year's stock, serves as one more pilot for a longer run, which is returned whatever its own
    diagnostics say. A run that diverges is repeated with smaller steps.
    """
    guess = _first_guess(model, data, rng)
    for _ in range(_PILOTS):
        brief = {"chains": 1, "draws": _PILOT_DRAWS, "warmup": _PILOT_DRAWS, "retry": False}
        guess = _better_guess(_run(model, data, guess, rng, **brief)[0])
    options = {"chains": chains, "target_acceptance": _TARGET_ACCEPTANCE}
    points, run = _run(model, data, guess, rng, draws=draws, warmup=200, **options)
    if extend and not _has_mixed(points, chains):
        guess, options["target_acceptance"] = _better_guess(points), run.target_acceptance
        points, run = _run(model, data, guess, rng, draws=_LONGER * draws, warmup=600, **options)
    x, log_scale = complete_draws(model, data, points.theta, points.x, rng)
    return StateSpacePosterior(model, data, points.theta, x, log_scale, chains, run.divergences)


def _first_guess(
    model: StateSpaceModel, data: StateSpaceObservations, rng: np.random.Generator
) -> _Guess:
    values, x = starting_point(model, data, rng)
    least = coordinates.least_depletion(model.curve, StateSpaceParameters.split(values), data)
    with np.errstate(all="ignore"):
        ranges = np.log([prior.quantile([0.16, 0.5]) for prior in model.priors(len(data.fitted))])
        spread = np.fmin(np.diff(ranges)[:, 0], 0.05)
    y = np.log(np.maximum(np.exp(x) - least, 0.01 * np.exp(x)))
    return _Guess(values, spread, np.eye(len(values))[0], y)


def _better_guess(points: coordinates.Point) -> _Guess:
    logs = np.log(np.concatenate(points.theta, axis=1))
    low, middle = np.quantile(logs, [0.16, 0.5], axis=0)
    covariance = np.cov(logs.T)
    is_on_ridge = (
        covariance[0] ** 2 > _RIDGE_CORRELATION**2 * covariance[0, 0] * covariance.diagonal()
    )
    slopes = np.where(is_on_ridge, covariance[0], 0) / max(covariance[0, 0], 1e-30)
    slopes[0] = 1
    return _Guess(
        np.exp(middle), np.maximum(middle - low, 1e-9), slopes, np.median(points.y, axis=0)
    )


def _has_mixed(points: coordinates.Point, chains: int) -> bool:
    from shark_calc.inference import convergence  # Slow to import, and needed only here.

    theta, depletion = points.theta, np.exp(points.x[:, -1:])
    columns = np.concatenate([*theta, theta.r * theta.k, depletion, depletion * theta.k], axis=1).T
    mixing = {
        str(i): convergence.mixing(x.reshape(chains, -1)) for i, x in enumerate(np.log(columns))
    }
    return all(check.passed for check in convergence.convergence_checks(mixing, divergences=0))


def _run(
    model: StateSpaceModel,
    data: StateSpaceObservations,
    guess: _Guess,
    rng: np.random.Generator,
    **options: Any,
) -> tuple[coordinates.Point, nuts.Chains]:
    priors = stack_priors(model.priors(len(data.fitted)), guess.spread)
    k_centre, *centre = priors.unconstrain(guess.values)
    near = coordinates.linearize(
        model.curve, data, StateSpaceParameters.split(guess.values), guess.y
    )
    q_terms = catchability_terms(model.catchability)
    run = nuts.sample(
        coordinates.log_density,
        target := coordinates.Target(
            model.curve, priors, q_terms, data, near, k_centre, guess.slopes
        ),
        np.r_[0, centre, np.zeros_like(guess.y)],
        covariance=np.diag(np.r_[1, guess.spread[1:] ** 2, np.ones_like(guess.y)]),
        seed=int(rng.integers(2**32)),
        single_kernel=True,
        **options,
    )
    return coordinates.decode(np.concatenate(run.positions), target), run
