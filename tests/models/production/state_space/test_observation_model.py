import numpy as np
import pytest
from scipy import integrate, stats

from shark_calc.errors import AnalysisError
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space import model
from shark_calc.models.production.state_space.observations import observe

CATCH = np.array([10.0, 20.0, 5.0])
INDEX, CV = np.array([4.0, 3.0, 3.5]), np.array([0.1, 0.2, 0.4])


def survey(cv=CV):
    return [IndexSeries("survey", np.arange(3), INDEX, cv)]


@pytest.mark.parametrize(
    ("options", "cv", "variances"),
    [
        ({"index_cv": "add"}, CV, 0.07 + np.log([1.01, 1.04, 1.16])),
        ({"index_cv": "weight"}, CV, [0.01, 0.04, 0.16]),
        ({"index_cv": "ignore", "fixed_sd": 0.2}, CV, [0.11] * 3),
        ({"index_cv": "add"}, np.nan * CV, [0.07] * 3),
        ({"index_cv": "weight"}, np.nan * CV, [0.07] * 3),
    ],
)
def test_variances_worked_out(options, cv, variances):
    theta = model.StateSpaceParameters.split(np.full(6, 0.07))
    found = model.observation_variances(theta, observe(CATCH, survey(cv), **options))
    assert found[0] == pytest.approx(variances)


def stated_log_density(values, depletion, catchability):
    k, r, start, _, process, added = values
    expected = np.r_[start, (depletion + r * depletion * (1 - depletion) - CATCH / k)[:-1]]
    states = stats.norm.logpdf(np.log(depletion / expected), 0, np.sqrt(process)).sum()
    gaps, sds = np.log(INDEX / (k * depletion)), np.sqrt(np.log1p(CV**2) + added)
    log_q = np.linspace(-8, 2, 100_001)
    likelihood = stats.norm.pdf(gaps, log_q[:, None], sds).prod(axis=1)
    integral = integrate.trapezoid(likelihood, log_q)
    of_indices = {
        "analytic": likelihood.max(),
        "estimated": integral,
        "uniform": integral * np.exp(log_q[likelihood.argmax()]),
    }
    return states + np.log(of_indices[catchability])


@pytest.mark.parametrize("catchability", ["analytic", "estimated", "uniform"])
def test_catchability_is_removed_as_by_numerical_integration(catchability):
    data, terms = observe(CATCH, survey()), model.catchability_terms(catchability)
    constants = [
        model.log_joint(
            ProductionCurve(), model.StateSpaceParameters.split(values), np.log(p), data, terms
        )
        - stated_log_density(values, p, catchability)
        for values, p in (
            (np.array([100, 0.2, 0.9, 1, 0.01, 0.02]), np.array([0.9, 0.8, 0.7])),
            (np.array([300, 0.1, 0.7, 1, 0.04, 0.30]), np.array([0.6, 0.7, 0.5])),
        )
    ]
    assert constants[0] == pytest.approx(constants[1], abs=1e-3)


@pytest.mark.parametrize(
    ("catch", "series", "options", "words"),
    [
        (0 * CATCH, survey(), {}, "Every catch is zero"),
        (CATCH, [], {}, "No abundance index"),
        (CATCH, survey(np.array([0.1, np.nan, 0.1])), {}, '"survey" lacks a CV in 1 of 3'),
        (CATCH, survey(), {"peel": 2}, "Peel fewer"),
    ],
)
def test_data_that_cannot_be_fitted_are_named(catch, series, options, words):
    with pytest.raises(AnalysisError, match=words):
        observe(catch, series, **options)
