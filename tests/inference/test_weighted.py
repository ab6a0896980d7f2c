import numpy as np
import pytest
from scipy import stats

from shark_calc.inference import weighted


def importance_sample(rng, size=2000):
    """A normal with mean 5 and SD 1, reached from a wider one."""
    values = rng.normal(4.5, 2, size)
    log_ratio = stats.norm.logpdf(values, 5, 1) - stats.norm.logpdf(values, 4.5, 2)
    return values, weighted.normalize(log_ratio)


@pytest.mark.parametrize(
    ("summary", "truth"),
    [
        (weighted.mean, 5),
        (weighted.cv, 0.2),
        (lambda x, w: weighted.quantile(x, w, 0.9), stats.norm.ppf(0.9, 5)),
        (lambda x, w: weighted.mean(x > 6, w), stats.norm.sf(1)),
    ],
)
def test_stated_errors_are_the_scatter_between_repeated_samples(summary, truth):
    rng = np.random.default_rng(1)
    estimates = [summary(*importance_sample(rng)) for _ in range(300)]
    values = np.array([estimate.value for estimate in estimates])
    assert values.mean() == pytest.approx(truth, abs=4 * values.std() / np.sqrt(300))
    assert np.mean([e.mc_error for e in estimates]) == pytest.approx(values.std(), rel=0.15)


def test_resampling_gives_each_draw_its_share():
    chosen = weighted.resample(np.array([0.5, 0.0, 0.3, 0.2]), 1000, np.random.default_rng(0))
    assert np.bincount(chosen) == pytest.approx([500, 0, 300, 200], abs=1)


def test_an_event_that_no_draw_shows_is_not_called_certain():
    estimate = weighted.mean(np.zeros(100, bool), np.full(100, 0.01))
    assert (estimate.value, estimate.mc_error) == (0, pytest.approx(0.01))


def test_a_far_tail_is_noticed():
    values, weights = np.random.default_rng(0).normal(size=1000), np.full(1000, 0.001)
    assert not weighted.is_tail_dominated(values, weights)
    assert weighted.is_tail_dominated(np.append(values[1:], 100), weights)
