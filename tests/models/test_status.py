import numpy as np
import pytest

from shark_calc.models.status import one_minus_m, quantile, share, status_probabilities


def test_overfished_is_kept_apart_from_below_bmsy():
    stock, f = np.array([0.3, 0.7, 0.9, 1.0, 1.4]), np.array([2.0, 1.1, 0.5, 1.0, 1.3])
    chances = {k: v.value for k, v in status_probabilities(stock, f, 0.5, 1.2).items()}
    assert chances == {
        "below_bmsy": 0.6,
        "overfished": 0.2,
        "overfishing": 0.4,
        "kobe_green": 0.2,
        "kobe_red": 0.4,
    }


def test_the_minimum_stock_size_is_never_under_a_half():
    assert (one_minus_m(0.1), one_minus_m(0.8)) == (0.9, 0.5)


def test_stated_errors_match_the_spread_between_samples():
    samples = np.random.default_rng(2).standard_normal((400, 1000))
    for estimate in (lambda z: quantile(z, 0.9), lambda z: share(z > 1)):
        values, errors = np.transpose([estimate(z) for z in samples])
        assert errors.mean() == pytest.approx(values.std(), rel=0.15)
