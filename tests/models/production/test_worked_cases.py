"""Cases worked out, for the parts of the production model that no fit isolates."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Uniform
from shark_calc.models.production import maximum_likelihood
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexLikelihood, IndexSeries
from shark_calc.models.production.indicators import Trajectories, indicators
from shark_calc.models.production.observation_error import ObservationErrorModel
from shark_calc.models.production.projection import ProcessError, ProductionState


def test_peaks_at_the_ends_of_the_range_and_of_foxs_curve():
    for peak in (0.05, 0.55, 0.95):
        assert ProductionCurve.peaking_at(peak).bmsy_over_k == pytest.approx(peak)
    with pytest.raises(AnalysisError, match="Bmsy/K"):
        ProductionCurve.peaking_at(0.96)
    assert ProductionCurve(1).bmsy_over_k == pytest.approx(np.exp(-1))


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (3, [0.25 * 15 / 16, 2 * 1.44 * -0.44]),
        (2.5, [0.25 * 7 / 8, 1.5 * 1.44 * -0.44]),
        (1.5, [0.25, 1.44 * -0.4]),
    ],
)
def test_production_below_and_above_k(shape, expected):
    assert ProductionCurve(shape).production(np.array([0.25, 1.44]), 1) == pytest.approx(expected)


def test_indicators():
    depletion, catch = np.array([[0.8, 0.5, 0.25]]), np.array([[2.0, 1.0, 0.75]])
    years, r, k = np.arange(2000, 2003), np.array([0.2]), np.array([10.0])
    found = indicators(Trajectories(ProductionCurve(), years, r, k, depletion, catch))
    assert {key: value.item() for key, value in found.items()} == pytest.approx(
        {
            ("MSY", None): 0.5,
            ("biomass", 2000): 8,
            ("biomass", 2002): 2.5,
            ("depletion", 2002): 0.25,
            ("stock_ratio", 2002): 0.5,
            ("f_ratio", 2002): 3,
            ("biomass_over_initial", 2002): 2.5 / 8,
            ("catch_over_replacement", 2002): 2,
        }
    )


@pytest.mark.parametrize(
    ("weighting", "cv", "variance"),
    [
        ("equal", [0.2, 0.5, 0.9], lambda e, cv: np.ones(3)),
        ("profiled_cv", [0.2, 0.5, 0.9], lambda e, cv: np.mean((e / cv) ** 2) * cv**2),
        ("integrated", [np.nan] * 3, lambda e, cv: np.full(3, (0.1**2 + e @ e) / 3)),
    ],
)
def test_the_sd_of_each_residual(weighting, cv, variance):
    e, cv = np.array([0.3, -0.1, -0.2]), np.array(cv)
    series = IndexSeries("survey", np.arange(3), np.exp(e), cv)
    likelihood = IndexLikelihood((series,), weighting, weighted_catchability=False)
    sd = likelihood.catchability_and_sd(np.zeros((3, 1)))["survey"][1]
    assert sd.ravel() ** 2 == pytest.approx(variance(e, cv))


def test_integrated_variances_are_in_proportion_to_those_of_the_logarithms():
    peers = [stats.lognorm(0.2), stats.lognorm(0.8)]
    cv = np.array([peer.std() / peer.mean() for peer in peers])
    likelihood = IndexLikelihood((IndexSeries("survey", np.arange(2), np.array([1.0, 2]), cv),))
    sd = likelihood.catchability_and_sd(np.zeros((2, 1)))["survey"][1]
    assert sd[1] / sd[0] == pytest.approx(4)


def test_process_errors_follow_their_recursion_from_the_first_year():
    z = np.random.default_rng(0).standard_normal(2)
    errors = np.log(ProcessError(0.5, 0.6).multipliers(np.random.default_rng(0), 1, 2))
    assert errors.ravel() == pytest.approx([0.4 * z[0], 0.6 * 0.4 * z[0] + 0.4 * z[1]])
    one = np.ones(1)
    at_k = ProductionState(ProductionCurve(), one, one, one, ProcessError(0.5), end_of_year=True)
    assert at_k.project("f", 0, 1)[0] == pytest.approx(2 * np.exp(0.5 * z[0]))


def test_mid_year_indices_and_the_start_of_a_projection():
    index = IndexLikelihood((IndexSeries("survey", np.arange(2), np.ones(2), np.ones(2)),))
    priors = {"r": 0.0, "K": Uniform(lower=1, upper=200), "initial_depletion": 1.0}
    model = ObservationErrorModel(2000, np.array([20.0, 40]), priors, index, mid_year_indices=True)
    free = {"K": np.array([100.0])}
    assert model.indexed(model.depletion(free)).ravel() == pytest.approx([0.9, 0.6])
    history, opening = model.trajectories(free)
    assert [*history.depletion[0], *opening] == pytest.approx([1, 0.8, 0.4])


@pytest.mark.parametrize(
    ("level", "is_outside"), [(0.0048, True), (0.0052, False), (0.9948, False), (0.9952, True)]
)
def test_a_prior_conflicts_beyond_its_central_99_percent(monkeypatch, level, is_outside):
    model = SimpleNamespace(free_priors={"r": Uniform(lower=0, upper=1)})
    best = maximum_likelihood.MaximumLikelihood({"r": level}, log_likelihood=-0.5)
    monkeypatch.setattr(maximum_likelihood, "fit_maximum_likelihood", lambda *_, **__: best)
    draws = SimpleNamespace(log_likelihood=np.array([-9.0, -2.5]))
    conflict = maximum_likelihood.prior_conflict(model, draws)
    assert conflict.p_value == pytest.approx(2 * stats.norm.sf(2))
    assert ("r" in conflict.outside) == is_outside
    as_good = SimpleNamespace(log_likelihood=np.array([-0.4]))
    assert maximum_likelihood.prior_conflict(model, as_good).p_value == 1


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_best_fit_finds_an_unknown_early_catch_in_any_unit(unit):
    depletion = np.array([1.0, 0.7, 0.4, 0.3, 0.2])
    index = IndexSeries("survey", np.arange(5), depletion, np.full(5, 0.1))
    free = Uniform(lower=0, upper=1e9)
    priors = {"r": 0.0, "K": 10 * unit, "initial_depletion": 1.0, "C0": free}
    catch = unit * np.array([np.nan, np.nan, 1, 1, 1])
    model = ObservationErrorModel(2000, catch, priors, IndexLikelihood((index,), "input_cv"))
    best = maximum_likelihood.fit_maximum_likelihood(model)
    assert best.parameters["C0"] / unit == pytest.approx(3, rel=1e-4)
    # No residual is left, and the likelihood omits its constant.
    assert best.log_likelihood == pytest.approx(0, abs=1e-6)
    halved = replace(model, indices=IndexLikelihood((index,), "input_cv", variance_factor=0.5))
    best = maximum_likelihood.fit_maximum_likelihood(halved)
    assert best.log_likelihood == pytest.approx(2.5 * np.log(2))
