import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.student_mixture import DEGREES_OF_FREEDOM, StudentMixture

MIXTURE = StudentMixture(
    np.array([0.3, 0.7]),
    np.array([[-8.0, 0.0], [8.0, 2.0]]),
    np.array([[[1.0, 0.5], [0.5, 2.0]], [[0.5, -0.2], [-0.2, 1.0]]]),
)


def test_the_density_agrees_with_scipy():
    points = MIXTURE.sample(np.random.default_rng(0), 50)
    parts = zip(MIXTURE.shares, MIXTURE.centres, MIXTURE.scales, strict=True)
    expected = sum(
        share * stats.multivariate_t(centre, scale, df=DEGREES_OF_FREEDOM).pdf(points.T)
        for share, centre, scale in parts
    )
    assert np.exp(MIXTURE.log_density(points)) == pytest.approx(expected)


@pytest.mark.parametrize("dimensions", [1, 3, 4])
def test_the_density_agrees_with_scipy_in_odd_and_even_dimensions(dimensions):
    centre, scale = np.arange(dimensions), np.eye(dimensions) + 0.5
    single = StudentMixture(np.ones(1), centre[None], scale[None])
    points = single.sample(np.random.default_rng(0), 20)
    expected = stats.multivariate_t(centre, scale, df=DEGREES_OF_FREEDOM).logpdf(points.T)
    assert single.log_density(points) == pytest.approx(expected)


def test_draws_follow_the_marginal_t_distribution():
    one = StudentMixture(np.ones(1), MIXTURE.centres[:1], MIXTURE.scales[:1])
    second = one.sample(np.random.default_rng(0), 20_000)[1]
    assert stats.kstest(second / np.sqrt(2), stats.t(DEGREES_OF_FREEDOM).cdf).pvalue > 0.01


def test_a_fit_finds_two_separate_clusters():
    rng = np.random.default_rng(0)
    fit = StudentMixture.fit(rng.permutation(MIXTURE.sample(rng, 3000), axis=1), 2, iterations=60)
    order = np.argsort(fit.shares)
    assert fit.shares[order] == pytest.approx(MIXTURE.shares, abs=0.03)
    assert fit.centres[order] == pytest.approx(MIXTURE.centres, abs=0.2)
