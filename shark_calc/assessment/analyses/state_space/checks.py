"""Whether a state-space fit can be trusted, and what to do if not."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import convergence
from shark_calc.inference.estimate import Check
from shark_calc.inference.prior_checks import conflict_check, upper_limit_checks
from shark_calc.inference.priors import Prior
from shark_calc.models.production.state_space.posterior import StateSpacePosterior


def sampling_checks(
    posterior: StateSpacePosterior, mixing: Mapping[str, convergence.Mixing]
) -> list[Check]:
    return [
        replace(check, remedy=f"The sampler did not converge. {check.remedy}")
        for check in convergence.convergence_checks(mixing, posterior.divergences)
    ]


def prior_checks(
    posterior: StateSpacePosterior,
    priors: Mapping[str, Prior | float],
    draws: Mapping[str, FloatArray],
) -> list[Check]:
    """That the priors admit what the indices show, and that the indices limit the stock's size."""
    conflict = conflict_check(*min(_conflicts(posterior, priors, draws)))
    return [conflict, *upper_limit_checks("K", priors["K"], draws["K"])]


def _conflicts(
    posterior: StateSpacePosterior,
    priors: Mapping[str, Prior | float],
    draws: Mapping[str, FloatArray],
) -> list[tuple[float, str]]:
    """Two-sided probabilities of how far the fit had to strain each prior, with their causes."""
    drift = float(np.median(posterior.drift_p_values()))
    direction = "above" if drift < 0.5 else "below"
    cause = f"the indices are fitted only by a long run of process errors {direction} zero"
    found = [(2 * min(drift, 1 - drift), cause)]
    trend = float(np.median(posterior.trend_p_values()))
    direction = "rise" if trend < 0.5 else "fall"
    cause = f"the indices {direction} over the years in a way that the fitted stock cannot follow"
    found.append((2 * min(trend, 1 - trend), cause))
    for name, prior in priors.items():
        # A noisy index is no fault of the priors of the stock.
        if isinstance(prior, Prior) and not name.startswith("observation_variance"):
            below = float(prior.cdf(median := np.median(draws[name])))
            cause = f"they lead to {name} = {median:,.3g}, which its prior all but rules out"
            found.append((2 * min(below, 1 - below), cause))
    return found
