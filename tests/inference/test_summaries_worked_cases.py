"""Posterior summaries and their errors, in cases with an exact answer."""

import numpy as np
import pytest
from scipy import stats

from shark_calc.inference import convergence, weighted
from shark_calc.inference.model_checks import runs_test
from shark_calc.inference.student_mixture import DEGREES_OF_FREEDOM, StudentMixture

EQUAL = np.full(4, 0.25)


def test_constants_have_no_spread_and_no_error():
    draws = np.full((2, 50), 3.0)
    assert convergence.mean(draws) == (3, 0)
    assert convergence.cv(draws) == weighted.cv(draws[0, :4], EQUAL) == (0, 0)
    assert convergence.mixing(draws) == convergence.Mixing(np.inf, 0, 0)


def test_a_spread_of_exactly_one_is_not_taken_for_none():
    draws = np.random.default_rng(0).permutation(np.tile([0.0, 2.0], 500)).reshape(2, -1)
    assert convergence.mean(draws).mc_error == pytest.approx(1000**-0.5, rel=0.15)
    assert convergence.cv(draws).value == 1
    assert weighted.cv(np.array([0.0, 0, 1, 1]), EQUAL).value == 1


def test_the_error_of_a_cv_is_that_of_normal_theory():
    values = np.random.default_rng(1).normal(12, 3, (2, 5000))
    expected = 0.25 * np.sqrt((0.5 + 0.25**2) / values.size)
    assert convergence.cv(values).mc_error == pytest.approx(expected, rel=0.06)
    weights = np.full(values.size, 1 / values.size)
    assert weighted.cv(values.ravel(), weights).mc_error == pytest.approx(expected, rel=0.06)


def test_a_quantile_beyond_the_draws_still_has_an_error():
    draws = np.random.default_rng(2).normal(size=(2, 50))
    assert 0 < convergence.quantile(draws, 0.999).mc_error < 1


def test_the_limits_of_the_checks_are_those_of_vehtari():
    checks = convergence.convergence_checks({"K": convergence.Mixing(1.009, 400.5, 399.5)}, 0)
    assert [(check.limit, check.passed) for check in checks] == [
        (1.01, True),
        (400, True),
        (400, False),
        (0, True),
    ]


def test_weights_survive_log_likelihoods_far_from_zero():
    for offset in (-2000, 2000):
        assert weighted.normalize(offset + np.log([1, 3])) == pytest.approx([0.25, 0.75])


def test_resampling_is_unbiased_for_a_single_draw():
    rng = np.random.default_rng(3)
    chosen = [weighted.resample(np.array([0.3, 0.7]), 1, rng)[0] for _ in range(1000)]
    assert np.mean(chosen) == pytest.approx(0.7, abs=0.05)
    assert weighted.resample(np.array([0.3, 0.3]), 10, rng).max() == 1


def test_equal_weights_give_hazens_quantiles():
    values = np.array([7.0, 1, 3, 15])
    for level in (0.3, 0.5, 0.8):
        expected = np.quantile(values, level, method="hazen")
        assert weighted.quantile(values, EQUAL, level).value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("far", "share", "dominated"), [(5.05, 0.55, True), (4.95, 0.55, False), (9, 0.45, False)]
)
def test_a_tail_dominates_if_beyond_five_sds_it_holds_half_the_variance(far, share, dominated):
    rare = share / far**2
    near = np.sqrt((1 - share) / (1 - rare))
    values = 100 + 3 * np.array([-far, far, -near, near])
    weights = np.array([rare, rare, 1 - rare, 1 - rare]) / 2
    assert weighted.is_tail_dominated(values, weights) == dominated


def test_the_runs_test_answers_as_soon_as_it_can_be_significant():
    # Two runs are 2 of the 39 or 45 orders.
    assert runs_test(np.repeat([1.0, -1], [1, 38])) is None
    assert runs_test(np.repeat([1.0, -1], [2, 8])) == pytest.approx(2 / 45)


def test_the_t_density_agrees_with_scipy_in_three_dimensions():
    mixture = StudentMixture(np.ones(1), np.zeros((1, 3)), np.eye(3)[None])
    peer = stats.multivariate_t(np.zeros(3), df=DEGREES_OF_FREEDOM)
    assert mixture.log_density(np.ones((3, 1))) == pytest.approx(peer.logpdf(np.ones(3)))
    assert np.isfinite(mixture.log_density(np.full((3, 1), 1e100)))


def test_the_error_of_a_cv_allows_for_skew():
    # The CV of n exponential draws has a variance of 1/n.
    values = stats.expon.ppf((np.arange(10_000) + 0.5) / 10_000)
    assert weighted.cv(values, np.full(10_000, 1e-4)).mc_error == pytest.approx(0.01, rel=0.05)


def test_the_tail_effective_size_is_that_of_the_lowest_twentieth_if_it_mixes_worse():
    rng = np.random.default_rng(4)
    draws = rng.normal(size=(2, 1000))
    draws[:, 300:330] -= 9
    below = (draws <= np.quantile(draws, 0.05)).astype(float)
    expected = (below.std() / convergence.mean(below).mc_error) ** 2
    assert convergence.mixing(draws).tail_ess == pytest.approx(expected)


def test_one_component_fits_the_mean_and_covariance_in_three_dimensions():
    points = np.random.default_rng(5).normal([[1], [2], [3]], [[1], [2], [3]], (3, 500))
    mixture = StudentMixture.fit(points, 1, iterations=1)
    assert mixture.centres[0] == pytest.approx(points.mean(axis=1))
    assert mixture.scales[0] == pytest.approx(np.cov(points, ddof=0), rel=1e-5)
