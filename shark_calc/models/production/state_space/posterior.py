"""Draws from the fitted state-space model, and what follows from them."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from shark_calc.arrays import FloatArray
from shark_calc.models.production.indicators import Trajectories
from shark_calc.models.production.projection import ProcessError, ProductionState
from shark_calc.models.production.state_space.model import (
    StateSpaceModel,
    StateSpaceObservations,
    StateSpaceParameters,
    annual_catch,
    best_scale,
    observation_variances,
    process_errors,
    simulate_states,
    total_weight,
)


@dataclass(frozen=True)
class StateSpacePosterior:
    """Draws on the first axis, one chain after another.

    ``log_depletion`` runs to the start of the year after the last catch. ``log_scale`` is ln(qK)
    by [draw, series], and has no meaning for a series that a peel has emptied.
    """

    model: StateSpaceModel
    data: StateSpaceObservations
    theta: StateSpaceParameters
    log_depletion: FloatArray
    log_scale: FloatArray
    chains: int
    divergences: int

    def by_chain(self, draws: FloatArray) -> FloatArray:
        """One value for each draw, as [chain, draw]."""
        return draws.reshape(self.chains, -1)

    def trajectories(self, first_year: int) -> Trajectories:
        """The stock at the start of each year that has a catch."""
        return Trajectories(
            self.model.curve,
            first_year + np.arange(len(self.data.catch)),
            self.theta.r[:, 0],
            self.theta.k[:, 0],
            np.exp(self.log_depletion[:, :-1]),
            annual_catch(self.theta, self.data),
        )

    def state(self, draws: slice | np.ndarray, seed: int) -> ProductionState:
        """These draws, ready to project with their own process variance."""
        return ProductionState(
            self.model.curve,
            self.theta.r[draws, 0],
            self.theta.k[draws, 0],
            np.exp(self.log_depletion[draws, -1]),
            ProcessError(np.sqrt(self.theta.process_variance[draws, 0])),
            seed=seed,
        )

    def expected_index(self, series: int) -> tuple[FloatArray, FloatArray]:
        """The mean and variance of one series' ln index, by [draw, year]."""
        variance = self.theta.observation_variance[:, [series * self.model.variance_per_series]]
        return (
            self.log_scale[:, [series]] + self.log_depletion[:, :-1],
            self.data.known_variance[series] + self.data.variance_share[series] * variance,
        )

    def process_errors(self) -> FloatArray:
        """e(t) by [draw, year], up to the last year with an index value."""
        errors = process_errors(self.model.curve, self.theta, self.log_depletion[:, :-1], self.data)
        return errors[:, self.data.informed]

    def drift_p_values(self) -> FloatArray:
        """By draw, the chance that a replicate's process errors sum to more than these do."""
        errors = self.process_errors()
        spread = np.sqrt(errors.shape[1] * self.theta.process_variance[:, 0])
        return special.ndtr(-errors.sum(axis=1) / spread)

    def trend_p_values(self) -> FloatArray:
        """By draw, the chance that a replicate's index residuals rise faster over the years."""
        weights = self.data.fitted / observation_variances(self.theta, self.data)
        years = np.arange(len(self.data.catch))
        centred = years - (weights @ years / total_weight(weights))[..., None]
        gaps = self.data.log_index - self.log_depletion[:, None, :-1]
        rise, variance = ((weights * centred * x).sum(axis=(1, 2)) for x in (gaps, centred))
        return special.ndtr(-rise / np.sqrt(variance))


def complete_draws(
    model: StateSpaceModel,
    data: StateSpaceObservations,
    theta: StateSpaceParameters,
    x: FloatArray,
    rng: np.random.Generator,
) -> tuple[FloatArray, FloatArray]:
    """Draw what the sampler left out: the states after the last index value, and ln(qK)."""
    weights = data.fitted / observation_variances(theta, data)
    log_scale = best_scale(x, weights, data)
    if model.catchability != "analytic":
        log_scale += rng.standard_normal(log_scale.shape) / np.sqrt(total_weight(weights))
    noise = rng.standard_normal((len(x), 1 + np.sum(~data.informed)))
    return simulate_states(model.curve, theta, x[:, data.informed], data, noise), log_scale
