"""The answers are those of coda 0.19-4 in R 4.2.2, from this script:

library(coda); options(digits = 10)
s <- 1; u <- numeric(15000)
for (i in 1:15000) { s <- (16807 * s) %% 2147483647; u[i] <- s / 2147483647 }
x <- 5 + apply(matrix(qnorm(u), 5000), 2, filter, 0.8, "recursive")
x[1:700, 2] <- x[1:700, 2] + 2
x[, 3] <- x[, 3] + (1:5000) / 1000
chains <- mcmc.list(lapply(1:3, function(j) mcmc(x[, j])))
print(gelman.diag(chains, autoburnin = FALSE)$psrf)
for (f in c(geweke.diag, heidel.diag, raftery.diag)) print(sapply(f(chains), unlist))
"""

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.special import ndtri

from shark_calc.errors import AnalysisError
from shark_calc.inference import classic_diagnostics as classic


@pytest.fixture(scope="module")
def chains():
    """A stationary chain, one that starts high and one that drifts."""
    modulus = 2147483647
    uniform = np.array([pow(16807, i, modulus) for i in range(1, 15001)]) / modulus
    draws = 5 + lfilter([1], [1, -0.8], ndtri(uniform).reshape(3, 5000))
    draws[1, :700] += 2
    draws[2] += np.arange(1, 5001) / 1000
    return draws


def test_gelman_rubin_matches_coda(chains):
    assert classic.gelman_rubin(chains) == pytest.approx((1.375366214, 2.008188342))


def test_geweke_matches_coda(chains):
    scores, p_values = zip(*map(classic.geweke, chains), strict=True)
    assert scores == pytest.approx([-0.6095915219, 8.693478299, -15.70620074])
    assert p_values[0] == pytest.approx(0.5421, abs=1e-4)


def test_heidelberger_welch_matches_coda(chains):
    steady, late, drifting = map(classic.heidelberger_welch, chains)
    assert (steady.stationary, steady.precise, steady.discarded) == (True, True, 0)
    assert (late.stationary, late.precise, late.discarded) == (True, True, 1000)
    assert (steady.p_value, late.p_value) == pytest.approx((0.3627417838, 0.5494066415), abs=1e-5)
    assert (steady.halfwidth, late.halfwidth) == pytest.approx((0.1438362668, 0.1596820925))
    # coda's 0.00018 is the error of its four-term series; the true p-value is smaller.
    assert (drifting.stationary, drifting.precise) == (False, False)
    assert drifting.p_value < 0.00018


def test_raftery_lewis_matches_coda(chains):
    runs = [classic.raftery_lewis(chain) for chain in chains]
    assert [(run.burn_in, run.total) for run in runs] == [(9, 9186), (10, 10532), (14, 14510)]
    assert [run.dependence for run in runs] == pytest.approx([2.45, 2.81, 3.87], abs=0.005)
    assert classic.raftery_lewis(chains[0, :3745]) is None


def test_interval_widths_agree_only_for_chains_that_overlap():
    draws = np.random.default_rng(0).normal(size=(2, 20000))
    pooled, within = classic.interval_widths(draws, np.array([20000]))
    assert (pooled[0], within[0]) == pytest.approx((2 * ndtri(0.9),) * 2, rel=0.02)
    pooled, within = classic.interval_widths(draws + np.array([[0], [4]]), np.array([20000]))
    assert pooled[0] > 2 * within[0]


def test_a_chain_that_never_moved_is_an_error():
    with pytest.raises(AnalysisError, match="never moved"):
        classic.geweke(np.ones(100))
