"""The posterior of the model's parameters: its density, its modes and a weighted sample."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.optimize import Box, Mode, find_modes
from shark_calc.inference.priors import Prior
from shark_calc.inference.sir import Parameters, WeightedDraws, sample_posterior
from shark_calc.models.age_structured.simulation import (
    AgeStructuredHistory,
    AgeStructuredModel,
    linearize,
    simulate,
)
from shark_calc.models.age_structured.stock import AgeStructuredStock
from shark_calc.models.production.index_likelihood import IndexLikelihood

LEAST_ALPHA = 1.001
"""At 1 the stock has no surplus, and no rate of exploitation at MSY to divide by."""
SHORTFALL_PENALTY = 1e4
"""Rules out a stock too small to supply the catch, yet leaves a slope that leads away from it."""
_BATCH = 2500
_SEARCH_DRAWS = 600
_STARTS = 3
_STEP = 1e-5
_TAIL = 1e-9


def replacing(prior: Prior | float, stock: AgeStructuredStock) -> Prior | float:
    """The prior of pup survival, cut to probabilities at which the stock can replace itself."""
    least = float(LEAST_ALPHA / stock.unfished_pups_per_recruit)
    if isinstance(prior, Prior) and max(prior.lower, least) < min(prior.upper, 1.0):
        return replace(prior, lower=max(prior.lower, least), upper=min(prior.upper, 1.0))
    if not isinstance(prior, Prior) and least <= prior <= 1:
        return prior
    raise AnalysisError(
        f"The prior for pup survival allows no value from {least:.3f}, the least at which this "
        "stock replaces itself, to 1. Widen the prior, or check the life history."
    )


@dataclass(frozen=True)
class AgeStructuredPosterior:
    """A model, the priors (or fixed values) of its parameters in order, and its indices.

    An index value's `position` is its year's place times the number of surveys, plus its
    survey's place.
    """

    model: AgeStructuredModel
    priors: Mapping[str, Prior | float]
    indices: IndexLikelihood

    @property
    def free_priors(self) -> dict[str, Prior]:
        return {name: prior for name, prior in self.priors.items() if isinstance(prior, Prior)}

    def vectors(self, free: Parameters) -> FloatArray:
        """Whole parameter vectors by [draw, parameter], from draws of the free ones."""
        columns = (free[name] if isinstance(p, Prior) else p for name, p in self.priors.items())
        return np.column_stack(np.broadcast_arrays(*columns))

    def log_likelihood(self, history: AgeStructuredHistory) -> FloatArray:
        return self.indices.log_likelihood(by_position(history)) - shortfall_penalty(history)

    def log_density(self, parameters: FloatArray, history: AgeStructuredHistory) -> FloatArray:
        """Likelihood times prior, as a density of ln B0 and of the other parameters themselves."""
        density = self.log_likelihood(history) + np.log(parameters[:, 0])
        for values, prior in zip(parameters.T, self.priors.values(), strict=True):
            if isinstance(prior, Prior):
                density += prior.log_density(np.clip(values, prior.lower, prior.upper))
        return density

    @cached_property
    def box(self) -> Box:
        """Bounds on the parameters' logarithms, far enough inside the priors' to take a slope."""
        ends = [
            np.log(prior.quantile([_TAIL, 1 - _TAIL])) + np.array([_STEP, -_STEP])
            if isinstance(prior, Prior)
            else np.log([prior, prior])
            for prior in self.priors.values()
        ]
        lower, upper = np.transpose(ends)
        return Box(lower, upper, np.full(len(ends), 0.1))

    def objective(self, log_parameters: FloatArray) -> tuple[float, FloatArray]:
        """The negative log density and its gradient.

        The dynamics are differentiated automatically. The likelihood and priors are shared with
        the NumPy models, so their slope along each of those derivatives is a central difference.
        """
        size = len(log_parameters)
        history, slopes = linearize(self.model, np.exp(log_parameters))
        moved = AgeStructuredHistory(
            *(
                np.concatenate([at[:, :1], at + _STEP * slope, at - _STEP * slope], axis=1)
                for at, slope in zip(history, slopes, strict=True)
            )
        )
        steps = _STEP * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
        cost = -self.log_density(np.exp(log_parameters + steps), moved)
        return float(cost[0]), (cost[1 : size + 1] - cost[size + 1 :]) / (2 * _STEP)

    def modes(self, rng: np.random.Generator) -> list[Mode]:
        """The distinct modes, best first; positions are logarithms.

        Searches start from the best prior draw at low, at middling and at high pup survival.
        """
        free = {name: prior.sample(rng, _SEARCH_DRAWS) for name, prior in self.free_priors.items()}
        draws = self.vectors(free)
        density = self.log_density(draws, simulate(self.model, draws)[1])
        groups = np.array_split(np.argsort(draws[:, 1]), _STARTS)
        starts = [np.log(draws[group[density[group].argmax()]]) for group in groups]
        return find_modes(self.objective, starts, self.box)

    def sample(self, rng: np.random.Generator, relative_error: float, most: int) -> WeightedDraws:
        """Draws of the free parameters, by adaptive importance sampling."""

        def log_likelihood(free: Parameters) -> FloatArray:
            return self.log_likelihood(simulate(self.model, self.vectors(free))[1])

        return sample_posterior(
            self.free_priors, log_likelihood, rng, "adaptive", relative_error, most, _BATCH
        )


def shortfall_penalty(history: AgeStructuredHistory) -> FloatArray:
    return np.asarray(SHORTFALL_PENALTY * np.square(history.shortfall).sum(axis=(0, 2)))


def by_position(history: AgeStructuredHistory) -> FloatArray:
    """The log of what the surveys see, by [position, draw]."""
    seen = history.log_vulnerable
    return seen.transpose(0, 2, 1).reshape(-1, seen.shape[1])
