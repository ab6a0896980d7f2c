import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.inference import weighted
from shark_calc.inference.priors import Normal
from shark_calc.inference.sir import NoSupportError, sample_posterior
from shark_calc.inference.sir_diagnostics import diagnose, diagnose_prior_sampling

PRIORS = {"a": Normal(mean=0, sd=1), "b": Normal(mean=0, sd=1)}


def ridge(sd):
    """One observation, a + b = 2, whose posterior is normal and known in closed form."""
    return lambda x: -0.5 * ((x["a"] + x["b"] - 2) / sd) ** 2


def sample(log_likelihood, *settings, seed=0):
    return sample_posterior(PRIORS, log_likelihood, np.random.default_rng(seed), *settings)


@pytest.mark.parametrize("importance_function", ["adaptive", "prior", "multivariate_t"])
def test_each_importance_function_finds_the_conjugate_posterior(importance_function):
    draws = sample(ridge(0.3), importance_function)
    mean, sd = 2 / 2.09, np.sqrt(1 - 1 / 2.09)
    for summary, truth in ((weighted.mean, mean), (weighted.cv, sd / mean)):
        estimate = summary(draws.parameters["a"], draws.weights)
        assert estimate.value == pytest.approx(truth, abs=4 * estimate.mc_error)
    assert draws.relative_error <= 0.01


def test_adapting_meets_the_stated_error_where_the_priors_cannot():
    adapted, plain = (sample(ridge(0.002), kind, 0.01, 100_000) for kind in ("adaptive", "prior"))
    assert adapted.relative_error <= 0.01 < plain.relative_error / 5
    assert plain.proposed == 100_000


def test_two_modes_get_their_true_shares():
    def two_peaks(x):
        peaks = [-0.5 * ((x["a"] - centre) / 0.02) ** 2 for centre in (-1, 1)]
        return np.logaddexp(peaks[0], peaks[1] + np.log(3))

    draws = sample(two_peaks)
    share = weighted.mean(draws.parameters["a"] > 0, draws.weights)
    assert share.value == pytest.approx(0.75, abs=4 * share.mc_error)


def test_the_seed_fixes_the_draws():
    first, again, other = (sample(ridge(0.3), seed=seed).weights for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_likelihood_that_is_zero_everywhere_is_refused():
    with pytest.raises(NoSupportError, match="0 of 500,000 draws"):
        sample(lambda x: np.full_like(x["a"], -np.inf))


def test_a_likelihood_that_one_draw_dominates_is_refused():
    with pytest.raises(AnalysisError, match="far narrower than the importance function"):
        sample(ridge(1e-9), "prior", 0.01, 10_000)


def test_a_peak_at_a_cliff_has_no_multivariate_t():
    with pytest.raises(AnalysisError, match="no smooth peak"):
        sample(lambda x: np.where(x["a"] > 1, 0.0, -np.inf), "multivariate_t")


def test_diagnostics_follow_their_definitions():
    draws = sample(ridge(0.3), "prior", 0.001, 50_000)
    found = diagnose(draws, PRIORS)
    # The draws that were dropped for having no weight count as zeros.
    likelihood = np.pad(np.exp(draws.log_likelihood), (0, 50_000 - len(draws.weights)))
    joint = likelihood.copy()
    joint[: len(draws.weights)] *= np.exp(-0.5 * (draws.scores**2).sum(axis=0))
    ratio = (likelihood.std() / likelihood.mean()) / (joint.std() / joint.mean())
    assert found.cv_ratio.value == pytest.approx(ratio)
    assert found.max_weight.value == pytest.approx(likelihood.max() / likelihood.sum())
    assert found.effective_size.value == pytest.approx(
        likelihood.sum() ** 2 / (likelihood**2).sum()
    )


def test_an_adapted_sample_predicts_the_diagnostics_of_sampling_from_the_priors():
    expected = diagnose_prior_sampling(sample(ridge(0.3)), PRIORS, 200_000)
    actual = diagnose(sample(ridge(0.3), "prior", 0.001, 200_000), PRIORS)
    for name, estimate in vars(expected).items():
        assert estimate.value == pytest.approx(getattr(actual, name).value, rel=0.04)


def test_a_thin_ridge_beside_a_plateau_does_not_stall_the_adaptation():
    """Well-measured decline: too large a stock fits badly, but equally so however large it is."""
    draws = sample(lambda x: np.maximum(ridge(0.002)(x), -80.0), "adaptive", 0.01, 100_000)
    assert draws.relative_error <= 0.01
    estimate = weighted.mean(draws.parameters["a"], draws.weights)
    assert estimate.value == pytest.approx(1, abs=4 * estimate.mc_error)
