import numpy as np
import pytest
from scipy import special, stats

from shark_calc.fisheries.standardization import index


def test_finneys_function_is_the_hypergeometric_one():
    t = np.array([-0.3, 0.0, 0.4, 3.0])
    assert index.finney(t, 7) == pytest.approx(special.hyp0f1(3.5, 3.5 * t))
    assert index.finney(t, 10**8) == pytest.approx(np.exp(t))


def test_los_mean_and_its_variance_are_unbiased_in_small_samples():
    count, variance = 8, 0.8
    shares = (np.arange(2000) + 0.5) / 2000
    sample_variances = variance * stats.chi2.ppf(shares, count - 1) / (count - 1)
    at_zero = np.array(
        [
            np.ravel(index.lognormal_mean(np.zeros(1), np.sqrt([s2 / count]), s2, count - 1))
            for s2 in sample_variances
        ]
    )
    # The log mean is normal and independent of s², so its part of each expectation is exact.
    first, second = np.exp(variance / count / 2), np.exp(2 * variance / count)
    mean, cv = at_zero.T
    assert first * mean.mean() == pytest.approx(np.exp(variance / 2), rel=1e-3)
    true_variance = second * (mean**2).mean() - np.exp(variance)
    assert second * ((mean * cv) ** 2).mean() == pytest.approx(true_variance, rel=0.01)


def test_a_negative_variance_falls_back_to_the_large_sample_form():
    mean, cv = index.lognormal_mean(np.zeros(1), np.array([3.0]), 1.0, df=2)
    assert (mean[0], cv[0]) == pytest.approx((np.exp(-4), np.sqrt(np.expm1(9))))


def test_limits_match_coastspan_table_2():
    limits = index.lognormal_limits(np.array(5.7278), np.array(0.2345), multiplier=2)
    assert limits == pytest.approx((3.6063, 9.0972), rel=3e-4)
