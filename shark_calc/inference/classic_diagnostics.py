"""The convergence diagnostics of the BUGS era, which older assessments report.

They follow the conventions of R's coda (Plummer et al. 2006), against which they are tested.
The verdict on a run comes from ``convergence``; these are for comparison with published runs.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.errors import AnalysisError

SIGNIFICANCE = 0.05


def spectrum_at_zero(chain: FloatArray) -> float:
    """n times the variance of the chain's mean, from a Yule-Walker autoregression chosen by AIC."""
    n, centred = len(chain), chain - chain.mean()
    if not np.ptp(chain):
        raise AnalysisError("A chain never moved. Look for a prior that conflicts with the data.")
    lags = range(min(n - 2, int(10 * math.log10(n))) + 1)
    covariance = np.array([centred[lag:] @ centred[: n - lag] for lag in lags]) / n
    fits, noise = [np.zeros(0)], [covariance[0]]
    for lag in lags[1:]:  # The Levinson-Durbin recursion.
        partial = (covariance[lag] - fits[-1][::-1] @ covariance[1:lag]) / noise[-1]
        fits.append(np.append(fits[-1] - partial * fits[-1][::-1], partial))
        noise.append(noise[-1] * (1 - partial**2))
    order = int(np.argmin(n * np.log(noise) + 2 * np.array(lags)))
    return float(noise[order] * n / (n - order - 1) / (1 - fits[order].sum()) ** 2)


def gelman_rubin(draws: FloatArray) -> tuple[float, float]:
    """The potential scale reduction of [chain, draw] values, and its 97.5% quantile.

    Gelman and Rubin (1992), with the (d + 3)/(d + 1) correction of Brooks and Gelman (1998).
    """
    m, n = draws.shape
    means, variances = draws.mean(axis=1), draws.var(axis=1, ddof=1)
    within, between = variances.mean(), (1 + 1 / m) * means.var(ddof=1)
    keep = (n - 1) / n
    within_error = variances.var(ddof=1) / m
    shared_error = np.cov(variances, (means - means.mean()) ** 2)[0, 1] * (1 + 1 / m) / m
    pooled_error = keep**2 * within_error + 2 * between**2 / (m - 1) + 2 * keep * shared_error
    freedom = 2 * (keep * within + between) ** 2 / pooled_error
    upper = special.fdtri(m - 1, 2 * within**2 / within_error, 0.975)
    point, limit = (keep + np.array([1, upper]) * between / within) * (freedom + 3) / (freedom + 1)
    return math.sqrt(point), math.sqrt(limit)


def interval_widths(draws: FloatArray, lengths: IntArray) -> tuple[FloatArray, FloatArray]:
    """Pooled and mean within-chain widths of the 80% interval, as [chain, draw] chains grow.

    Each uses the second half of the first ``lengths`` draws. Their ratio tends to 1 (Brooks and
    Gelman 1998); WinBUGS plots all three.
    """
    halves = [draws[:, length // 2 : length] for length in lengths]
    pooled = [np.ptp(np.quantile(half, [0.1, 0.9])) for half in halves]
    within = [np.ptp(np.quantile(half, [0.1, 0.9], axis=1), axis=0).mean() for half in halves]
    return np.array(pooled), np.array(within)


def geweke(chain: FloatArray) -> tuple[float, float]:
    """The z score and p-value for equal means in the first tenth and last half (Geweke 1992)."""
    span = len(chain) - 1
    early, late = chain[: math.ceil(span / 10) + 1], chain[span // 2 :]
    error = math.sqrt(sum(spectrum_at_zero(part) / len(part) for part in (early, late)))
    z = float(early.mean() - late.mean()) / error
    return z, float(2 * special.ndtr(-abs(z)))


@dataclass(frozen=True)
class HeidelbergerWelch:
    """The tests of the longest stationary end of a chain, or else of the shortest end tried."""

    stationary: bool
    discarded: int
    p_value: float
    halfwidth: float
    precise: bool  # stationary, with a 95% halfwidth within a tenth of the mean


def heidelberger_welch(chain: FloatArray) -> HeidelbergerWelch:
    """Drop tenths of a chain until it passes as stationary (Heidelberger and Welch 1983)."""
    n = len(chain)
    spectrum = spectrum_at_zero(chain[math.ceil(n / 2) - 1 :])
    for tenths in range(5):
        kept = chain[math.ceil(tenths * n / 10) :]
        bridge = np.cumsum(kept - kept.mean())
        p_value = _cramer_von_mises_tail(float(np.mean(bridge**2)) / (len(kept) * spectrum))
        if stationary := p_value > SIGNIFICANCE:
            break
    halfwidth = 1.96 * math.sqrt(spectrum_at_zero(kept) / len(kept))
    precise = stationary and bool(halfwidth <= 0.1 * abs(kept.mean()))
    return HeidelbergerWelch(stationary, n - len(kept), p_value, halfwidth, precise)


def _cramer_von_mises_tail(statistic: float) -> float:
    """P(W > statistic) for the integral W of a squared Brownian bridge."""
    if statistic > 5:  # under 1e-10, and the series converges ever more slowly
        return 0.0
    k = np.arange(20)
    u = (4 * k + 1) ** 2 / (16 * statistic)
    terms = special.poch(k + 1, -0.5) * np.sqrt(4 * k + 1) * np.exp(-u) * special.kv(0.25, u)
    return float(1 - terms.sum() / math.sqrt(math.pi**3 * statistic))


@dataclass(frozen=True)
class RafteryLewis:
    """The run needed to place the 2.5% quantile within 0.005, with probability 0.95."""

    burn_in: int
    total: int
    dependence: float  # total over the run that independent draws would need


_QUANTILE, _ACCURACY, _SETTLED = 0.025, 0.005, 0.001
_PRECISION = float(special.ndtri(0.975) / _ACCURACY) ** 2
RAFTERY_LEWIS_MINIMUM = math.ceil(_QUANTILE * (1 - _QUANTILE) * _PRECISION)


def raftery_lewis(chain: FloatArray) -> RafteryLewis | None:
    """Raftery and Lewis (1992). None if the chain is too short, or too stuck, to judge."""
    if len(chain) < RAFTERY_LEWIS_MINIMUM:
        return None
    below = (chain <= np.quantile(chain, _QUANTILE)).astype(np.int64)
    thin = next(k for k in range(1, len(chain)) if _is_first_order(below[::k]))
    moves = _run_counts(below[::thin], 2)
    if not (moves[0, 1] and moves[1, 0]):
        return None
    enter, leave = moves[0, 1] / moves[0].sum(), moves[1, 0] / moves[1].sum()
    rate = enter + leave
    memory = max(abs(1 - rate), 1e-300)
    burn_in = thin * math.ceil(math.log(_SETTLED * rate / max(enter, leave)) / math.log(memory))
    total = burn_in + thin * math.ceil((2 - rate) * enter * leave * _PRECISION / rate**3)
    return RafteryLewis(burn_in, total, total / RAFTERY_LEWIS_MINIMUM)


def _run_counts(bits: IntArray, length: int) -> IntArray:
    """How often each sequence of ``length`` zeros and ones occurs."""
    codes = np.lib.stride_tricks.sliding_window_view(bits, length) @ 2 ** np.arange(length)[::-1]
    return np.bincount(codes, minlength=2**length).reshape((2,) * length)


def _is_first_order(bits: IntArray) -> bool:
    """Whether BIC prefers a first-order Markov chain to a second-order one."""
    seen = _run_counts(bits, 3)
    middle = np.maximum(seen.sum(axis=(0, 2), keepdims=True), 1)
    expected = seen.sum(axis=2, keepdims=True) * seen.sum(axis=0, keepdims=True) / middle
    return bool(special.rel_entr(seen, expected).sum() < math.log(len(bits) - 2))
