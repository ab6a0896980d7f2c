import math

import numpy as np
import pytest
from scipy import stats

from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import (
    InverseGamma,
    Lognormal,
    LogUniform,
    Normal,
    Uniform,
    log_sd_from_cv,
)

PEERS = [
    (Uniform(lower=0, upper=3), stats.uniform(0, 3)),
    (LogUniform(lower=10, upper=1.5e9), stats.loguniform(10, 1.5e9)),
    (Normal(mean=2, sd=3), stats.norm(2, 3)),
    (Normal(mean=2, sd=3, lower=0), stats.norm(2, 3)),
    (Lognormal.from_median(0.85, 0.2, 0.2, 1.1), stats.lognorm(0.2, scale=0.85)),
    (Lognormal.from_median(5, 1, upper=9), stats.lognorm(1, scale=5)),
    (InverseGamma(shape=3.8, scale=0.01), stats.invgamma(3.8, scale=0.01)),
]
PROBABILITIES = np.array([0.01, 0.3, 0.5, 0.97])


@pytest.mark.parametrize(("prior", "peer"), PEERS)
def test_agrees_with_scipy_after_truncation(prior, peer):
    below, mass = peer.cdf(prior.lower), peer.cdf(prior.upper) - peer.cdf(prior.lower)
    x = peer.ppf(below + PROBABILITIES * mass)
    np.testing.assert_allclose(prior.quantile(PROBABILITIES), x, rtol=1e-9)
    np.testing.assert_allclose(prior.cdf(x), PROBABILITIES, rtol=1e-9)
    np.testing.assert_allclose(prior.log_density(x), peer.logpdf(x) - np.log(mass), rtol=1e-9)


@pytest.mark.parametrize("prior", [prior for prior, _ in PEERS])
def test_constrain_inverts_and_has_the_stated_jacobian(prior):
    x = prior.quantile(PROBABILITIES)
    u = prior.unconstrain(x)
    np.testing.assert_allclose(prior.constrain(u), x, rtol=1e-9)
    slope = (prior.constrain(u + 1e-6) - prior.constrain(u - 1e-6)) / 2e-6
    np.testing.assert_allclose(np.exp(prior.log_jacobian(u)), slope, rtol=1e-5)


def test_a_lognormal_given_by_mean_and_cv_has_them():
    draws = Lognormal.from_mean(0.023, log_sd_from_cv(0.4)).sample(np.random.default_rng(1), 10**5)
    assert draws.mean() == pytest.approx(0.023, rel=0.005)
    assert draws.std() / draws.mean() == pytest.approx(0.4, rel=0.02)


def test_density_is_zero_out_of_bounds():
    density = Lognormal.from_median(1, 1, upper=2).log_density(np.array([-1.0, 0.0, 3.0]))
    assert (density == -math.inf).all()


def test_jax_can_differentiate_the_density():
    import jax

    prior = Lognormal.from_median(2, 0.5, upper=10)
    slope = jax.jit(jax.grad(prior.log_density))(3.0)
    assert slope == pytest.approx(-(math.log(1.5) / 0.25 + 1) / 3, rel=1e-5)


def test_bounds_that_exclude_the_prior_are_refused():
    with pytest.raises(AnalysisError, match="no probability between its bounds"):
        Normal(mean=0, sd=1, lower=50, upper=60)
