"""Conventions that show only on short or sticky chains. Answers of coda 0.19-4 in R 4.2.2:

library(coda); options(digits = 10)
s <- 1; u <- numeric(6000)
for (i in 1:6000) { s <- (16807 * s) %% 2147483647; u[i] <- s / 2147483647 }
z <- qnorm(u); ar <- function(n, a) as.numeric(filter(z[1:n], a, "recursive"))
for (lag in 24:25) print(spectrum0.ar(ar(300, c(rep(0, lag - 1), 0.9)))$spec)
print(geweke.diag(mcmc(ar(42, 0.5)))$z)
for (a in c(0.5, 0.6, 0.7, 0.9, 0.95)) print(raftery.diag(mcmc(ar(6000, a)))$resmatrix[1:2])
"""

import numpy as np
import pytest
from scipy import special, stats
from scipy.signal import lfilter

from shark_calc.inference import classic_diagnostics as classic

MODULUS = 2147483647
NOISE = special.ndtri(np.array([pow(16807, i, MODULUS) for i in range(1, 6001)]) / MODULUS)


def chain(length, memory, lag=1):
    return lfilter([1], [1, *np.zeros(lag - 1), -memory], NOISE[:length])


@pytest.mark.parametrize(("lag", "spectrum"), [(24, 5.561927433), (25, 0.8341470153)])
def test_the_autoregression_goes_as_far_back_as_codas(lag, spectrum):
    assert classic.spectrum_at_zero(chain(300, 0.9, lag)) == pytest.approx(spectrum)


def test_gewekes_windows_are_codas():
    assert classic.geweke(chain(42, 0.5))[0] == pytest.approx(-2.80289174)


def test_raftery_lewis_thins_as_coda_does():
    runs = [classic.raftery_lewis(chain(6000, memory)) for memory in (0.5, 0.6, 0.7, 0.9, 0.95)]
    expected = [(4, 5201), (6, 6260), (8, 9608), (16, 18160), (27, 26715)]
    assert [(run.burn_in, run.total) for run in runs] == expected


@pytest.mark.parametrize("direction", [1, -1])
def test_a_chain_that_crosses_its_quantile_once_cannot_be_judged(direction):
    assert classic.raftery_lewis(direction * np.arange(4000.0)) is None


def test_interval_widths_are_of_the_central_80_percent_of_the_second_half():
    draws = np.r_[np.full(101, -500.0), np.arange(101.0)][None]
    assert np.ravel(classic.interval_widths(draws, np.array([202]))) == pytest.approx([80, 80])


def test_heidelberger_welch_gives_up_after_four_tenths():
    result = classic.heidelberger_welch(NOISE[:1000] + 9 * (np.arange(1000) < 480))
    assert (result.stationary, result.discarded) == (False, 400)


@pytest.mark.parametrize(("share", "precise"), [(0.097, True), (0.103, False)])
def test_a_precise_mean_has_a_halfwidth_within_a_tenth_of_it(share, precise):
    centred = NOISE[:1000] - NOISE[:1000].mean()
    halfwidth = classic.heidelberger_welch(centred).halfwidth
    assert classic.heidelberger_welch(centred + halfwidth / share).precise == precise


@pytest.mark.parametrize("statistic", [0.05, 0.461, 1.168, 2.5])
def test_the_cramer_von_mises_tail_matches_scipy(statistic):
    # Uniform scores pulled towards one half, until the test of them has this statistic.
    offsets = (np.arange(20_000) + 0.5) / 20_000 - 0.5
    peer = stats.cramervonmises(
        0.5 + offsets * (1 - np.sqrt(statistic / (offsets @ offsets))), "uniform"
    )
    assert classic._cramer_von_mises_tail(peer.statistic) == pytest.approx(peer.pvalue, rel=2e-3)


def test_a_chain_is_stationary_down_to_a_p_value_of_five_percent():
    early = np.arange(1000) < 100
    results = [classic.heidelberger_welch(NOISE[:1000] + x * early) for x in np.arange(0, 1, 0.005)]
    assert 0.05 < min(result.p_value for result in results if not result.discarded) < 0.054


def test_raftery_lewis_on_a_chain_that_is_never_low_twice_running():
    # coda: x <- 1:4000 - 1e4 * (1:4000 %% 40 == 20); raftery.diag(mcmc(x))
    draw = np.arange(1.0, 4001)
    run = classic.raftery_lewis(draw - 1e4 * (draw % 40 == 20))
    assert (run.burn_in, run.total) == (2, 3561)
