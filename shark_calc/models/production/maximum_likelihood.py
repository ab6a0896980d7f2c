"""The observation-error fit without priors, and what it says about the priors."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from shark_calc.arrays import FloatArray
from shark_calc.inference.sir import WeightedDraws
from shark_calc.models.production.observation_error import ObservationErrorModel


@dataclass(frozen=True)
class MaximumLikelihood:
    """The best-fitting values of the free parameters, and their log likelihood."""

    parameters: dict[str, float]
    log_likelihood: float


@dataclass(frozen=True)
class PriorConflict:
    """A likelihood-ratio comparison of the best posterior draw with the best fit of all.

    ``outside`` holds the best-fitting values that lie beyond the central 99% of their priors.
    """

    p_value: float
    outside: dict[str, float]


def fit_maximum_likelihood(
    model: ObservationErrorModel, tolerance: float = 1e-9
) -> MaximumLikelihood:
    """Maximize the likelihood over any plausible stock (Polacheck et al. 1993).

    Priors only say which parameters are free. The search is global, by differential evolution,
    because the surface is a narrow ridge beside a cliff of extinct stocks. It stops when its
    candidates agree in log likelihood to ``tolerance``.
    """
    from scipy.optimize import differential_evolution

    most = float(np.nanmax(model.catch))
    plausible = {
        "r": (1e-3, 1.5),
        "K": (most, 1e4 * most),
        "initial_depletion": (0.05, 1.2),
        "C0": (1e-3 * most, 10 * most),
    }
    names = list(model.free_priors)

    def cost(log_values: FloatArray) -> FloatArray:
        values = dict(zip(names, np.exp(log_values), strict=True))
        return np.minimum(-model.log_likelihood(values), 1e12)

    best = differential_evolution(
        cost,
        np.log([plausible[name] for name in names]),
        tol=0,
        atol=tolerance,
        maxiter=400,
        recombination=0.9,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=0,
    )
    return MaximumLikelihood(dict(zip(names, np.exp(best.x).tolist(), strict=True)), -best.fun)


def prior_conflict(model: ObservationErrorModel, draws: WeightedDraws) -> PriorConflict:
    """Whether the priors keep the model away from a fit that the indices much prefer."""
    best = fit_maximum_likelihood(model, tolerance=0.05)
    gain = max(best.log_likelihood - draws.log_likelihood.max(), 0.0)
    outside = {
        name: value
        for name, value in best.parameters.items()
        if not 0.005 < model.free_priors[name].cdf(value) < 0.995
    }
    return PriorConflict(float(special.chdtrc(len(best.parameters), 2 * gain)), outside)
