"""Whether a state-space fit can be trusted, and what to do if not."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import convergence
from shark_calc.inference.estimate import Check
from shark_calc.inference.priors import LogUniform, Prior, Uniform
from shark_calc.models.production.state_space.posterior import Posterior

CONFLICT_LEVEL = 0.001
MAX_SHARE_AT_BOUND = 0.025
_TOP_OF_PRIOR = 0.95


def sampling_checks(posterior: Posterior, mixing: Mapping[str, convergence.Mixing]) -> list[Check]:
    return [
        replace(check, remedy=f"The sampler did not converge. {check.remedy}")
        for check in convergence.convergence_checks(mixing, posterior.divergences)
    ]


def prior_checks(
    posterior: Posterior, priors: Mapping[str, Prior | float], draws: Mapping[str, FloatArray]
) -> list[Check]:
    """That the priors admit what the indices show, and that the indices limit the stock's size."""
    p_value, cause = min(_conflicts(posterior, priors, draws))
    remedy = (
        f"The priors exclude the data: {cause}. "
        "Check the priors' units and bounds, and whether the indices track abundance."
    )
    passed = p_value >= CONFLICT_LEVEL
    checks = [Check("Priors admit the data (P)", p_value, CONFLICT_LEVEL, passed, remedy)]
    # A flat prior claims to say nothing about K, so its arbitrary end must not matter.
    if isinstance(prior := priors["K"], Uniform | LogUniform):
        share = float(np.mean(draws["K"] > prior.quantile(_TOP_OF_PRIOR)))
        remedy = (
            "The data do not limit K from above, so biomass and MSY depend on where its prior "
            "ends. Raise or justify that limit, and report medians and ratios, not means."
        )
        name = "Posterior in the top 5% of the prior for K"
        checks.append(Check(name, share, MAX_SHARE_AT_BOUND, share <= MAX_SHARE_AT_BOUND, remedy))
    return checks


def _conflicts(
    posterior: Posterior, priors: Mapping[str, Prior | float], draws: Mapping[str, FloatArray]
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
