import numpy as np
import pytest
from scipy.signal import lfilter

from shark_calc.inference import convergence


def autoregressive(rho, seed=0, shape=(4, 4000)):
    noise = np.random.default_rng(seed).normal(size=shape)
    return lfilter([np.sqrt(1 - rho**2)], [1, -rho], noise)


def failures(draws, divergences=0):
    checks = convergence.convergence_checks({"K": convergence.mixing(draws)}, divergences)
    return [check.check for check in checks if not check.passed]


def test_effective_size_and_autocorrelation_match_the_closed_form():
    draws = autoregressive(0.6)
    assert convergence.mixing(draws).bulk_ess == pytest.approx(draws.size * 0.4 / 1.6, rel=0.12)
    by_lag = convergence.autocorrelation(draws, 3).mean(axis=0)
    assert by_lag == pytest.approx(0.6 ** np.arange(4), abs=0.03)


def test_each_check_fails_for_its_own_cause():
    good = autoregressive(0.3)
    assert failures(good) == []
    assert failures(good, divergences=1) == ["Divergent transitions"]
    assert "Largest R-hat" in failures(good + np.array([[0], [0], [0], [0.5]]))
    assert "Smallest bulk effective size" in failures(autoregressive(0.97))
    assert len(failures(np.ones((4, 1000)))) == 3


@pytest.mark.parametrize(
    "summary", [convergence.mean, convergence.cv, lambda draws: convergence.quantile(draws, 0.9)]
)
def test_monte_carlo_errors_match_the_scatter_of_repeated_runs(summary):
    runs = [summary(1e-20 * np.exp(0.3 * autoregressive(0.5, s, (4, 500)))) for s in range(150)]
    stated = np.mean([run.mc_error for run in runs])
    assert stated / np.std([run.value for run in runs]) == pytest.approx(1, abs=0.2)
