"""Whether Markov chains have converged, and the Monte Carlo error of what is read from them.

R-hat and the effective sample sizes are the rank-normalized, split-chain versions of Vehtari et
al. (2021), computed by arviz-stats. Every function takes draws shaped [chain, draw].
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from arviz_stats.base import array_stats

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.inference.estimate import Check, Estimate

MAX_R_HAT = 1.01
MIN_EFFECTIVE_SIZE = 400


@dataclass(frozen=True)
class Mixing:
    """How well the chains explored one quantity."""

    r_hat: float
    bulk_ess: float
    tail_ess: float


def mixing(draws: FloatArray) -> Mixing:
    """R-hat with the bulk and tail effective sizes. Chains that never moved fail all three."""
    if not np.isfinite(draws).all() or not np.ptp(draws, axis=1).all():
        return Mixing(np.inf, 0.0, 0.0)
    return Mixing(
        r_hat=float(array_stats.rhat(draws)),
        bulk_ess=float(array_stats.ess(draws, method="bulk")),
        tail_ess=float(array_stats.ess(draws, method="tail", prob=(0.05, 0.95))),
    )


def convergence_checks(quantities: Mapping[str, Mixing], divergences: int) -> list[Check]:
    """The four conditions for trusting a run, each judged on its worst quantity."""
    longer = "Run longer chains; if that fails, look for two modes in the traces of {}."
    worst = max(quantities, key=lambda name: quantities[name].r_hat)
    r_hat = quantities[worst].r_hat
    checks = [Check("Largest R-hat", r_hat, MAX_R_HAT, r_hat < MAX_R_HAT, longer.format(worst))]
    for part in ("bulk", "tail"):
        size, worst = min((getattr(m, f"{part}_ess"), name) for name, m in quantities.items())
        label, passed = f"Smallest {part} effective size", size > MIN_EFFECTIVE_SIZE
        checks.append(Check(label, size, MIN_EFFECTIVE_SIZE, passed, longer.format(worst)))
    remedy = "Narrow the vaguest priors, and look for a prior that conflicts with the data."
    return [*checks, Check("Divergent transitions", divergences, 0, divergences == 0, remedy)]


def mean(draws: FloatArray | BoolArray) -> Estimate:
    """The posterior mean; of a true-or-false quantity, its probability."""
    draws = np.asarray(draws, dtype=float)
    spread = draws.std()
    if spread == 0:
        return Estimate(float(draws.mean()), 0.0)
    # Standardized, since arviz-stats takes a quantity with a tiny range for a constant.
    size = array_stats.ess((draws - draws.mean()) / spread, method="mean")
    return Estimate(float(draws.mean()), float(spread / np.sqrt(size)))


def cv(draws: FloatArray) -> Estimate:
    """The coefficient of variation, with its error by the delta method."""
    if np.ptp(draws) == 0:  # As F is in a year with no catch.
        return Estimate(0.0, 0.0)
    relative = draws / draws.mean() - 1
    value = float(relative.std())
    return Estimate(value, mean(relative**2 / (2 * value) - value * relative).mc_error)


def quantile(draws: FloatArray, probability: float) -> Estimate:
    """A posterior quantile; its error is that of the share of draws below it, mapped back."""
    value = float(np.quantile(draws, probability))
    # Two errors either side span enough draws for a steady estimate of the density.
    reach = 2 * mean(draws <= value).mc_error
    low, high = np.quantile(draws, np.clip([probability - reach, probability + reach], 0, 1))
    return Estimate(value, float(high - low) / 4)


def autocorrelation(draws: FloatArray, lags: int) -> FloatArray:
    """Each chain's autocorrelation at lags 0 to `lags`, shaped [chain, lag]."""
    return np.asarray(array_stats.autocorr(draws))[:, : lags + 1]
