import numpy as np
import pytest
from scipy import special, stats

from shark_calc.errors import AnalysisError
from shark_calc.models.production.index_likelihood import (
    PRIOR_VARIANCE,
    IndexLikelihood,
    IndexSeries,
)

SURVEY = IndexSeries(
    "survey", np.arange(4), np.array([3.0, 2.1, 2.4, 1.2]), np.array([0.2, 0.5, 0.3, 0.4])
)
LOGBOOK = IndexSeries(
    "logbook", np.array([1, 2, 4]), np.array([40.0, 22.0, 19.0]), np.array([0.1, 0.3, 0.2])
)
# Two histories, by [year, draw]. Likelihoods omit a constant, so their difference is compared.
LOG_BIOMASS = np.log([[1.0, 1.0], [0.8, 0.95], [0.6, 0.9], [0.5, 0.9], [0.4, 0.85]])


def residuals(series, log_biomass, weights):
    ratios = np.log(series.index) - log_biomass[series.position]
    return ratios - np.average(ratios, weights=weights)


def difference(weighting, **options):
    likelihood = IndexLikelihood((SURVEY, LOGBOOK), weighting, **options)
    return np.diff(likelihood.log_likelihood(LOG_BIOMASS))[0]


@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize(
    ("weighting", "variance"),
    [
        ("scaled_cv", lambda e, cv: np.mean(e**2) * cv**2 / np.mean(cv**2)),
        ("profiled_cv", lambda e, cv: np.mean(e**2 / cv**2) * cv**2),
        ("input_cv", lambda e, cv: 0.5 * cv**2),
        ("equal", lambda e, cv: 0.5),
    ],
)
def test_each_weighting_is_a_normal_density_with_its_variances(weighting, variance, weighted):
    def density(series, log_biomass):
        weights = series.cv**-2 if weighted and weighting != "equal" else None
        e = residuals(series, log_biomass, weights)
        return stats.norm.logpdf(e, scale=np.sqrt(variance(e, series.cv))).sum()

    first, second = (density(SURVEY, b) + density(LOGBOOK, b) for b in LOG_BIOMASS.T)
    found = difference(weighting, variance_factor=0.5, weighted_catchability=weighted)
    assert found == pytest.approx(second - first)


def test_a_common_variance_pools_the_residuals_of_all_series():
    def density(log_biomass):
        e = np.concatenate([residuals(series, log_biomass, None) for series in (SURVEY, LOGBOOK)])
        return stats.norm.logpdf(e, scale=np.sqrt(np.mean(e**2))).sum()

    first, second = map(density, LOG_BIOMASS.T)
    assert difference("common_variance") == pytest.approx(second - first)


def test_the_default_equals_numerical_integration_over_catchability_and_variance():
    log_q = np.linspace(-40, 45, 8000)[:, None, None]
    variance = np.geomspace(1e-4, 1e3, 80)[None, :, None]

    def marginal(series, log_biomass):
        relative = np.log1p(series.cv**2) / np.log1p(series.cv**2).mean()
        e = np.log(series.index) - log_biomass[series.position] - log_q
        data = stats.norm.logpdf(e, scale=np.sqrt(variance * relative)).sum(axis=2)
        prior = stats.invgamma.logpdf(variance, 0.5, scale=PRIOR_VARIANCE / 2) + np.log(variance)
        return special.logsumexp(data + prior[..., 0])

    first, second = (marginal(SURVEY, b) + marginal(LOGBOOK, b) for b in LOG_BIOMASS.T)
    assert difference("integrated") == pytest.approx(second - first, abs=1e-3)


def test_an_index_of_one_point_is_named():
    single = IndexSeries("aerial", np.array([2]), np.array([1.0]), np.array([0.2]))
    with pytest.raises(AnalysisError, match=r'"aerial" has 1 usable point.*leave it out'):
        IndexLikelihood((SURVEY, single))


def test_a_missing_cv_is_named_unless_the_series_has_none():
    def with_cvs(cv):
        return (IndexSeries("logbook", LOGBOOK.position, LOGBOOK.index, np.array(cv)),)

    with pytest.raises(AnalysisError, match='"logbook" lacks a CV in 1 of 3'):
        IndexLikelihood(with_cvs([0.1, np.nan, 0.2]))
    none, even = (IndexLikelihood(with_cvs([cv] * 3)) for cv in (np.nan, 0.3))
    assert none.log_likelihood(LOG_BIOMASS) == pytest.approx(even.log_likelihood(LOG_BIOMASS))
