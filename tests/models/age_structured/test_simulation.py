"""The compiled history, its derivatives and the posterior built on them."""

from dataclasses import replace

import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, LogUniform, Uniform
from shark_calc.models.age_structured.dynamics import advance
from shark_calc.models.age_structured.posterior import (
    AgeStructuredPosterior,
    by_position,
    replacing,
)
from shark_calc.models.age_structured.simulation import AgeStructuredModel, linearize, simulate
from shark_calc.models.production.index_likelihood import IndexLikelihood, IndexSeries

YEARS = 30
TRUTH = np.array([2e6, 0.6, 2e4, 1.0])
PRIORS = {
    "virgin_biomass": LogUniform(lower=5e5, upper=2e7),
    "pup_survival": Lognormal.from_median(0.6, 0.3),
    "first": 2e4,
    "second": 1.0,
}


@pytest.fixture(scope="module")
def model(stock, fleets):
    """The first fleet has six years of historical catch; fishing eases off after year 20."""
    recorded, ramp = np.zeros((2, YEARS, 2))
    recorded[6:20], recorded[20:], ramp[:6, 0] = [2e4, 9e4], [2e3, 1e4], np.linspace(0, 1, 6)
    return AgeStructuredModel(stock, fleets, fleets, recorded, ramp).pooled()


def posterior_of(model, truth, rng, sd=0.1, **priors):
    seen = by_position(simulate(model, truth[None])[1])[:, 0]
    observed = np.exp(seen - 12 + sd * rng.standard_normal(seen.size))
    series = tuple(
        IndexSeries(str(n), np.arange(n, 2 * YEARS, 2), observed[n::2], np.full(YEARS, sd))
        for n in range(2)
    )
    cut = {"pup_survival": replacing(PRIORS["pup_survival"], model.stock)}
    return AgeStructuredPosterior(model, PRIORS | cut | priors, IndexLikelihood(series))


def test_the_compiled_pooled_history_is_that_of_two_sexes_in_numpy(model, stock, fleets):
    population = replace(model, stock=stock, fleets=fleets).population(TRUTH)
    final, history = simulate(model, TRUTH[None])
    numbers = population.virgin
    for index, catch in enumerate(model.recorded + model.ramp * TRUTH[2:]):
        assert history.biomass[index, 0] == pytest.approx(stock.biomass(numbers), rel=1e-10)
        assert history.pups[index, 0] == pytest.approx(stock.pups(numbers), rel=1e-10)
        numbers, year = advance(population, numbers, catch, 0 * catch)
        np.testing.assert_allclose(history.exploitation[index, 0], year.exploitation)
        seen = (year.middle * fleets.selectivity * fleets.weight).sum(axis=(1, 2))
        np.testing.assert_allclose(history.log_vulnerable[index, 0], np.log(seen))
    np.testing.assert_allclose(final[0, 0], numbers.sum(axis=0))
    assert history.biomass[20, 0] < 0.6 * TRUTH[0]


def test_sexes_that_are_caught_differently_are_not_pooled(model, stock, fleets):
    females_only = fleets._replace(selectivity=fleets.selectivity * [[1.0], [0.0]])
    assert len(replace(model, stock=stock, fleets=females_only).pooled().stock.birth) == 2


def test_derivatives_agree_with_finite_differences(model):
    step, size = 1e-6, len(TRUTH)
    moved = simulate(model, TRUTH * np.exp(step * np.vstack([np.eye(size), -np.eye(size)])))[1]
    for slope, values in zip(linearize(model, TRUTH)[1], moved, strict=True):
        differences = (values[:, :size] - values[:, size:]) / (2 * step)
        np.testing.assert_allclose(slope, differences, atol=1e-7 * max(np.abs(values).max(), 1))


@pytest.mark.parametrize("biomass", [2.3e6, 7e5], ids=["ample", "short of the catch"])
def test_the_objectives_gradient_agrees_with_finite_differences(model, biomass):
    level = Lognormal.from_median(2e4, 0.5)
    posterior = posterior_of(model, TRUTH, np.random.default_rng(1), first=level)
    at = np.log([biomass, 0.7, 3e4, 1.0])
    points = np.exp(at + 1e-7 * np.vstack([np.eye(4), -np.eye(4)]))
    cost = -posterior.log_density(points, simulate(model, points)[1])
    differences = (cost[:4] - cost[4:]) / 2e-7
    np.testing.assert_allclose(posterior.objective(at)[1], differences, rtol=1e-4, atol=1e-5)


def test_precise_indices_give_back_the_true_parameters(model):
    rng = np.random.default_rng(2)
    (mode,) = posterior_of(model, TRUTH, rng, sd=0.001).modes(rng)
    assert mode.converged
    np.testing.assert_allclose(np.exp(mode.position), TRUTH, rtol=0.005)


def test_the_sample_agrees_with_integration_on_a_grid(model):
    rng = np.random.default_rng(3)
    posterior = posterior_of(model, TRUTH, rng)
    survival = posterior.priors["pup_survival"]
    edges = np.linspace(survival.lower, survival.upper, 61)
    axes = np.meshgrid(np.geomspace(1.3e6, 4e6, 150), (edges[1:] + edges[:-1]) / 2)
    grid = posterior.vectors(dict(zip(PRIORS, map(np.ravel, axes), strict=False)))
    density = np.exp(posterior.log_density(grid, simulate(model, grid)[1]))
    mean = np.average(grid, axis=0, weights=density)[:2]
    sd = np.sqrt(np.average((grid[:, :2] - mean) ** 2, axis=0, weights=density))
    draws = posterior.sample(rng, 0.02, 50_000)
    sampled = draws.weights @ posterior.vectors(draws.parameters)[:, :2]
    assert (np.abs(sampled - mean) < 4 * 0.02 * sd).all()
    assert (np.abs(TRUTH[:2] - mean) < 3 * sd).all()


def test_the_survival_prior_is_cut_to_a_stock_that_persists(stock):
    least = 1 / stock.unfished_pups_per_recruit
    cut = replacing(Uniform(lower=0.01, upper=3.0), stock)
    assert (cut.lower, cut.upper) == pytest.approx((least, 1), rel=0.002)
    for hopeless in (Uniform(lower=0.01, upper=0.9 * least), 0.9 * least, 1.2):
        with pytest.raises(AnalysisError, match="allows no value"):
            replacing(hopeless, stock)
