import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.priors import Normal, Uniform
from shark_calc.inference.sir import WeightedDraws, sample_posterior
from shark_calc.inference.sir_diagnostics import diagnose, diagnose_prior_sampling
from shark_calc.inference.student_mixture import DEGREES_OF_FREEDOM

SIZE = 400
PRIORS = {"a": Uniform(lower=0, upper=1)}
LIKELIHOOD = np.random.default_rng(0).lognormal(size=SIZE)


def draws(likelihood):
    """As if from the priors, with log likelihoods too far from zero to exponentiate."""
    values = np.full(SIZE, 0.5)
    return WeightedDraws({"a": values}, values, np.log(likelihood) - 900, np.zeros(SIZE), SIZE)


def effective_share(weights):
    return weights.mean() ** 2 / np.mean(weights**2)


def test_the_error_of_the_effective_size_is_the_jackknifes():
    group = np.arange(SIZE) % 20
    partial = [SIZE * effective_share(LIKELIHOOD[group != out]) for out in range(20)]
    error = np.sqrt(19 / 20 * np.sum((partial - np.mean(partial)) ** 2))
    found = diagnose(draws(LIKELIHOOD), PRIORS)
    assert found.effective_size == pytest.approx((SIZE * effective_share(LIKELIHOOD), error))
    assert found.cv_ratio.value == pytest.approx(1)
    longer = diagnose_prior_sampling(draws(LIKELIHOOD), PRIORS, 3 * SIZE).effective_size
    assert longer == pytest.approx(3 * np.array(found.effective_size))


@pytest.mark.parametrize(("largest", "error"), [(2.0, 2.0 - 1.2), (1.3, 1.3 / 4)])
def test_the_largest_weight_errs_by_the_spread_of_the_top_ten_or_by_a_quarter(largest, error):
    likelihood = np.r_[largest, np.full(8, 1.25), 1.2, np.ones(SIZE - 10)]
    found = diagnose(draws(likelihood), PRIORS).max_weight
    assert found == pytest.approx(np.array([largest, error]) / likelihood.sum())


def test_the_largest_weight_of_a_shorter_run_is_its_median_over_runs():
    likelihood = np.linspace(0.01, 1, SIZE)
    sample = draws(likelihood)
    found = diagnose_prior_sampling(sample, PRIORS, 20).max_weight
    median_of_largest = np.quantile(likelihood, 0.5 ** (1 / 20))
    assert found.value == pytest.approx(median_of_largest / (20 * likelihood.mean()), rel=0.005)
    effective_size = SIZE * effective_share(likelihood)
    assert found.mc_error == pytest.approx(2 * found.value / np.sqrt(effective_size))


def test_the_multivariate_t_has_the_mode_and_twice_the_covariance_of_a_normal_posterior():
    priors = dict.fromkeys("ab", Normal(mean=0, sd=1))
    rng = np.random.default_rng(0)
    found = sample_posterior(
        priors, lambda x: -2 * (x["a"] + x["b"] - 2) ** 2, rng, "multivariate_t"
    )
    covariance = np.linalg.inv(np.eye(2) + 4)
    importance = stats.multivariate_t([8 / 9, 8 / 9], 2 * covariance, df=DEGREES_OF_FREEDOM)
    ratio = stats.norm.logpdf(found.scores).sum(axis=0) - importance.logpdf(found.scores.T)
    assert found.log_prior_ratio == pytest.approx(ratio, abs=1e-3)


def test_adapted_draws_estimate_the_marginal_likelihood():
    rng, observed = np.random.default_rng(1), stats.norm(1, 0.5)
    priors = {"a": Normal(mean=0, sd=1)}
    found = sample_posterior(priors, lambda x: observed.logpdf(x["a"]), rng, batch=2000)
    marginal = np.exp(found.log_likelihood + found.log_prior_ratio).sum() / found.proposed
    assert marginal == pytest.approx(stats.norm.pdf(1, 0, np.hypot(1, 0.5)), rel=0.02)
    assert 0.008 < found.relative_error <= 0.01
