import jax.numpy as jnp
import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.inference import convergence, nuts

SD = np.array([0.01, 1.0, 30.0])
CORRELATION = np.array([[1, 0.95, 0.5], [0.95, 1, 0.5], [0.5, 0.5, 1]])
CENTRE = np.array([0.0, 2.0, -50.0])
PRECISION = np.linalg.inv(CORRELATION * np.outer(SD, SD))


def normal_with_cliff(position, data):
    centre, precision, cliff = data
    offset = position - centre
    return jnp.where(position[1] < cliff, -0.5 * offset @ precision @ offset, -jnp.inf)


def run(cliff=np.inf, **options):
    return nuts.sample(normal_with_cliff, (CENTRE, PRECISION, cliff), np.zeros(3), **options)


def test_recovers_a_badly_scaled_correlated_normal():
    chains = run(seed=1)
    assert chains.positions.shape == (4, 1000, 3)
    assert chains.divergences == 0
    assert chains.steps_per_draw < 8  # hundreds, without a learned metric
    for draws, centre, sd in zip(np.moveaxis(chains.positions, 2, 0), CENTRE, SD, strict=True):
        estimate = convergence.mean(draws)
        assert abs(estimate.value - centre) < 4 * estimate.mc_error
        assert draws.std() == pytest.approx(sd, rel=0.06)
    assert np.corrcoef(chains.positions.reshape(-1, 3).T) == pytest.approx(CORRELATION, abs=0.05)


def test_the_seed_fixes_the_draws():
    first, again, other = (run(seed=seed, draws=20).positions for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_divergences_that_smaller_steps_cannot_cure_are_reported():
    chains = run(cliff=2.0, seed=1, draws=100, warmup=100, chains=2)
    assert chains.divergences > 0
    assert chains.target_acceptance == 0.998


def test_a_density_that_is_nowhere_finite_is_an_error():
    with pytest.raises(AnalysisError, match="no starting point"):
        run(cliff=-np.inf, seed=1)
