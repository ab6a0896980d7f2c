import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.prior_vector import stack_priors
from shark_calc.inference.priors import InverseGamma, Lognormal, LogUniform, Normal, Uniform

PEERS = [
    (Uniform(lower=0.5, upper=3), stats.uniform(0.5, 2.5)),
    (LogUniform(lower=0.2, upper=40), stats.loguniform(0.2, 40)),
    (Normal(mean=2, sd=0.7, lower=0), stats.norm(2, 0.7)),
    (Lognormal.from_median(1.4, 0.3, 0.6, 2.8), stats.lognorm(0.3, scale=1.4)),
    (InverseGamma(shape=3.8, scale=2.5), stats.invgamma(3.8, scale=2.5)),
]
VECTOR = stack_priors([prior for prior, _ in PEERS], np.linspace(0.2, 0.4, len(PEERS)))
POINTS = np.random.default_rng(0).uniform(-1, 1.5, (7, len(PEERS)))


def test_the_density_is_scipys_times_the_slope_of_the_map():
    x, log_density = VECTOR.constrain(POINTS)
    slope = (VECTOR.constrain(POINTS + 1e-6)[0] - VECTOR.constrain(POINTS - 1e-6)[0]) / 2e-6
    expected = sum(peer.logpdf(x[:, i]) + np.log(slope[:, i]) for i, (_, peer) in enumerate(PEERS))
    assert np.diff(log_density) == pytest.approx(np.diff(expected), abs=1e-6)


def test_the_map_reaches_its_bounds_and_inverts():
    assert VECTOR.constrain(np.full(5, -20.0))[0] == pytest.approx([0.5, 0.2, 0, 0.6, 0], abs=1e-8)
    assert VECTOR.constrain(np.full(5, 20.0))[0][[0, 1, 3]] == pytest.approx([3, 40, 2.8])
    assert VECTOR.unconstrain(VECTOR.constrain(POINTS)[0]) == pytest.approx(POINTS)
    assert np.isfinite(VECTOR.unconstrain(np.array([0.5, 40, 1, 0.6, 1]))).all()
