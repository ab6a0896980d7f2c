"""The convergence diagnostics of the BSP program (McAllister and Babcock 2004)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference.estimate import Estimate
from shark_calc.inference.priors import Prior
from shark_calc.inference.sir import WeightedDraws
from shark_calc.inference.weighted import effective_size

_GROUPS = 20


@dataclass(frozen=True)
class SirDiagnostics:
    """How evenly the draws share the posterior.

    ``max_weight`` is the largest draw's share, which should be under 0.005. ``cv_ratio`` is the
    CV of the weights over the CV of likelihood times prior: under 1 is good, and over 10 is
    likely failure.
    """

    max_weight: Estimate
    cv_ratio: Estimate
    effective_size: Estimate


def diagnose(draws: WeightedDraws, priors: Mapping[str, Prior]) -> SirDiagnostics:
    """The diagnostics of the sample as it was drawn."""
    weights = draws.weights
    ratio, size = _spread(draws, weights, joint_density(draws, priors), np.ones_like(weights))
    top = np.sort(weights)[-10:]
    # The spacing of the largest weights shows how far the very largest moves between runs.
    largest = Estimate(float(top[-1]), float(max(top[-1] - top[0], 0.25 * top[-1])))
    return SirDiagnostics(largest, ratio, Estimate(effective_size(weights), size.mc_error))


def diagnose_prior_sampling(
    draws: WeightedDraws, priors: Mapping[str, Prior], size: int
) -> SirDiagnostics:
    """The diagnostics to be expected from ``size`` draws with the priors as importance function.

    Each is an expectation under the prior, so any weighted sample of the posterior estimates it,
    far more precisely than one such run would. The largest weight is its median over runs.
    """
    likelihood = np.exp(draws.log_likelihood - draws.log_likelihood.max())
    prior_ratio = np.exp(draws.log_prior_ratio)
    ratio, effective = _spread(draws, likelihood, joint_density(draws, priors), prior_ratio)
    scale = size / draws.proposed

    order = np.argsort(-likelihood)
    expected_above = prior_ratio[order].cumsum() * scale
    largest = np.interp(np.log(2), expected_above, likelihood[order])
    total = likelihood @ prior_ratio * scale
    share = float(min(largest / total, 1))
    return SirDiagnostics(
        Estimate(share, share * 2 * draws.relative_error),
        ratio,
        Estimate(effective.value * scale, effective.mc_error * scale),
    )


def joint_density(draws: WeightedDraws, priors: Mapping[str, Prior]) -> FloatArray:
    """Likelihood times prior at each draw, as a share of its greatest value."""
    log_joint = draws.log_likelihood + sum(
        prior.log_density(draws.parameters[name]) for name, prior in priors.items()
    )
    return np.exp(log_joint - log_joint.max())


def _spread(
    draws: WeightedDraws, weights: FloatArray, joint: FloatArray, frequency: FloatArray
) -> tuple[Estimate, Estimate]:
    """The CV ratio and the effective size, with errors from a grouped jackknife.

    Each draw counts ``frequency`` times, and those that were dropped count as zeros.
    """
    group = np.arange(len(weights)) % _GROUPS
    sums = np.array(
        [np.bincount(group, frequency * x, _GROUPS) for x in (weights, weights**2, joint, joint**2)]
    )
    whole = sums.sum(axis=1, keepdims=True)
    without_one = (whole - sums) * _GROUPS / (_GROUPS - 1)
    means = np.hstack([whole, without_one]) / draws.proposed
    weight_cv2, joint_cv2 = np.maximum(means[[1, 3]] / means[[0, 2]] ** 2 - 1, 1e-12)

    def estimate(values: FloatArray) -> Estimate:
        return Estimate(float(values[0]), float(values[1:].std() * np.sqrt(_GROUPS - 1)))

    return estimate(np.sqrt(weight_cv2 / joint_cv2)), estimate(draws.proposed / (1 + weight_cv2))
