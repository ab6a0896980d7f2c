from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.priors import Lognormal, LogUniform
from shark_calc.models.age_structured.fitted import Fitted, sizes
from shark_calc.models.age_structured.posterior import AgeStructuredPosterior
from shark_calc.models.age_structured.projection import AgeStructuredState
from shark_calc.models.age_structured.simulation import AgeStructuredModel, simulate
from shark_calc.models.age_structured.stock import gear_from
from shark_calc.models.production.index_likelihood import IndexLikelihood, IndexSeries

DRAWS = np.array([[2e6, 0.6, 1.0, 1.0], [3e6, 0.7, 1.0, 1.0]])
CATCH = np.array([1e4, 3e4])


@pytest.fixture(scope="module")
def model(stock, fleets):
    return AgeStructuredModel(stock, fleets, fleets, np.tile(CATCH, (8, 1)), np.zeros((8, 2)))


@pytest.fixture(scope="module")
def fitted(model):
    return Fitted.at(model, DRAWS, mix=7)


def test_the_status_is_that_of_a_projection_from_the_virgin_stock(model, fitted):
    population, shares = fitted.population, (fitted.rate_shares, fitted.catch_shares)
    virgin = AgeStructuredState(population, population.virgin, fitted.msy, *shares)
    stock_ratio, f_ratio = virgin.project("catch", CATCH.sum(), 8)
    status = fitted.status()
    assert status["stock_ratio"] == pytest.approx(stock_ratio.T)
    assert status["f_ratio"] == pytest.approx(f_ratio.T)
    biomass = sizes(model, DRAWS, [0, 7])[0]
    assert biomass == pytest.approx(DRAWS[:, 0] * status["depletion"][[0, 7]])
    assert biomass[0] == pytest.approx(DRAWS[:, 0])


def test_the_density_adds_the_priors_with_virgin_biomass_on_its_log_scale(model, fitted):
    priors = {
        "virgin_biomass": LogUniform(lower=1e5, upper=1e7),
        "pup_survival": Lognormal.from_median(0.6, 0.3),
        "first": 1.0,
        "second": 1.0,
    }
    series = IndexSeries("survey", np.array([0, 14]), np.array([2.0, 1]), np.full(2, 0.2))
    posterior = AgeStructuredPosterior(model, priors, IndexLikelihood((series,)))
    found = posterior.log_density(DRAWS, fitted.history) - posterior.log_likelihood(fitted.history)
    expected = stats.lognorm(0.3, scale=0.6).logpdf(DRAWS[:, 1]) - np.log(np.log(100))
    assert found == pytest.approx(expected)


def test_a_gear_counts_fish_or_weighs_them_at_mid_year(life):
    counted, weighed = gear_from(life, np.ones((2, 21)), np.array([False, True])).weight
    assert (counted == 1).all()
    assert weighed[0, 3] == pytest.approx(1e-5 * (220 * (1 - np.exp(-0.12 * 6))) ** 3)


def test_a_shortfall_is_a_share_of_the_catch_however_small(model):
    tiny = replace(model, recorded=np.full((8, 2), 0.5))
    shortfall = simulate(tiny, np.array([[1e-6, 0.6, 1, 1]]))[1].shortfall
    assert shortfall == pytest.approx(np.ones_like(shortfall), abs=1e-4)
