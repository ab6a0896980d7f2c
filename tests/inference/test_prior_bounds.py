"""Priors at zero, below zero and at their default bounds."""

import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.priors import Lognormal, LogUniform, Normal, Uniform


@pytest.mark.parametrize(
    ("prior", "peer"),
    [
        (Uniform(lower=-1, upper=0.5), stats.uniform(-1, 1.5)),
        (Uniform(lower=0, upper=0.5), stats.uniform(0, 0.5)),
        (Normal(mean=0, sd=1, lower=-1, upper=0.5), stats.truncnorm(-1, 0.5)),
        (Normal(mean=0, sd=1, lower=0, upper=0.5), stats.truncnorm(0, 0.5)),
    ],
)
def test_zero_has_a_density_where_the_bounds_hold_it(prior, peer):
    assert prior.log_density(np.zeros(1)) == pytest.approx(peer.logpdf(0))
    assert prior.median == pytest.approx(peer.median())


@pytest.mark.parametrize(
    ("prior", "middle"),
    [
        (LogUniform(lower=0.01, upper=100), 1),
        (Uniform(lower=0.25, upper=4), 1),
        (Normal(mean=1, sd=1, lower=0.25, upper=4), 1),
        (Uniform(lower=-5, upper=-1), -3),
    ],
)
def test_the_free_coordinate_is_logarithmic_only_between_positive_bounds(prior, middle):
    assert prior.constrain(np.zeros(1)) == pytest.approx(middle)


@pytest.mark.parametrize("prior", [Lognormal(log_mean=0, log_sd=2), Lognormal.from_median(1, 2)])
def test_a_lognormal_is_not_cut_by_default(prior):
    assert prior.quantile([0.01, 0.9]) == pytest.approx(stats.lognorm(2).ppf([0.01, 0.9]))
