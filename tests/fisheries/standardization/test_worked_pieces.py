"""Small pieces of the method, each on a case with a closed form."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from shark_calc.fisheries.standardization import summaries
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.diagnostics import spread_ranks
from shark_calc.fisheries.standardization.families import LOGNORMAL, POISSON
from shark_calc.fisheries.standardization.glm import fit_glm
from shark_calc.fisheries.standardization.index import lognormal_mean
from shark_calc.fisheries.standardization.mixed import fit_mixed
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import Factor
from shark_calc.fisheries.standardization.selection import (
    Deviance,
    Rule,
    Selector,
    chi_square_p,
    entered_terms,
    likelihood_ratio,
)
from shark_calc.fisheries.standardization.simulate import simulate_sets

YEAR = ("year",)
YEARS = np.array([0, 0, 0, 1, 1])
VALUES = np.array([0.1, 0.5, 0.3, 0.9, 0.7])


def cells(family, response, years=YEARS, exposure=1.0):
    return Cells.of_sets(family, {"year": Factor.of(years)}, response, exposure * years**0)


def restricted_deviance(residuals, variances):
    """-2 ln L of the contrasts, for one mean in each year (Harville 1974)."""
    density = stats.norm.logpdf(residuals, scale=np.sqrt(variances)).sum()
    return -2 * density + np.log(np.bincount(YEARS, 1 / variances) / (2 * np.pi)).sum()


def test_a_lognormal_model_of_year_from_its_sets_and_from_their_counts():
    residuals = VALUES - np.array([0.3, 0.8])[YEARS]
    expected = restricted_deviance(residuals, np.full(5, 0.1 / 3))
    model = fit_mixed(cells(LOGNORMAL, VALUES), [YEAR], [], True)
    assert model.minus_2_res_ll == pytest.approx(expected)
    assert summaries.year_only_reml(0.1, np.array([3.0, 0, 2])) == pytest.approx(expected)
    with_a_single_set = summaries.year_only_reml(0.1, np.array([3.0, 1, 2]))
    assert with_a_single_set == pytest.approx(expected)
    anova = stats.f_oneway(VALUES[:3], VALUES[3:])
    assert summaries.only_term_wald(5 * VALUES.var(), 0.1, 3) == pytest.approx(anova.statistic)


def test_the_pseudo_likelihood_of_counts_is_that_of_their_working_values():
    catch, effort = np.array([2.0, 9, 4, 1, 7]), np.array([1, 2, 2, 0.5, 1.5])
    mean = effort * np.array([3, 4])[YEARS]
    model = fit_mixed(cells(POISSON, catch, exposure=effort), [YEAR], [], False)
    assert model.minus_2_res_ll == pytest.approx(restricted_deviance(catch / mean - 1, 1 / mean))


def test_the_binomial_deviance_of_yearly_counts():
    present = stats.bernoulli.logpmf([1, 0, 0, 0], 0.25).sum()
    found = summaries.binomial_deviance(np.array([1.0, 3]), np.array([4.0, 3]))
    assert found == pytest.approx(-2 * present)


def test_a_newton_step_that_overshoots_is_shortened():
    years = np.repeat([0, 1], [1000, 2])
    catch = np.r_[np.ones(1000), 4e5, 6e5]
    model = fit_glm(cells(POISSON, catch, years), [YEAR])
    assert model.coefficients[()] == pytest.approx(np.log(5e5) / 2, rel=1e-6)
    assert model.pearson == pytest.approx(2 * 1e10 / 5e5, rel=1e-6)


def test_a_lognormal_fit_is_exact_after_its_one_step():
    model = fit_glm(cells(LOGNORMAL, VALUES), [YEAR])
    assert model.coefficients[YEAR] == pytest.approx((0.3 - 0.8) / 2)
    assert model.pearson == pytest.approx(0.1)


def test_los_correction_may_be_below_one():
    mean, _ = lognormal_mean(np.zeros(1), np.array([0.6]), 0.3, 8)
    assert mean == pytest.approx(special.hyp0f1(4, 8 * (0.3 - 0.36) / 4))


def test_an_exact_fit_has_no_deviance_and_one_spare_set_is_enough():
    exact = fit_glm(cells(LOGNORMAL, np.array([7.1, 0.3])[YEARS]), [YEAR])
    assert exact.deviance == 0
    three = cells(LOGNORMAL, VALUES[1:4], YEARS[1:4])
    assert fit_mixed(three, [YEAR], [], True).dispersion == pytest.approx(0.02)


def test_likelihood_ratios_at_the_edges():
    some, none = Deviance(0.5, 3), Deviance(0, 2)
    assert (likelihood_ratio(some, none, 5), likelihood_ratio(none, none, 5)) == (math.inf, 0)
    assert chi_square_p(0.3, 1) == pytest.approx(stats.chi2.sf(0.3, 1))


@pytest.mark.parametrize(
    ("model", "reduction", "outcome"),
    [
        (Deviance(0.01, 1), 0.999, "entered"),
        (Deviance(0.01, 1, finite=False), 0.999, "no finite estimate"),
        (Deviance(0, 0), 0, "no finite estimate"),
    ],
)
def test_a_term_that_leaves_one_degree_of_freedom_or_none(model, reduction, outcome):
    trial = Selector(lambda _: model, Deviance(30, 3), True, Rule()).forward(["year"])[0]
    assert (trial.reduction, trial.outcome) == (pytest.approx(reduction), outcome)
    assert trial.chi_square == pytest.approx(4 * math.log(3000) if model.df else math.inf)


def test_selection_resumes_once_a_forced_main_effect_has_revealed_another():
    def evaluate(terms):
        return Deviance(500 if {("area",), ("bait",)} <= set(terms) else 1000, 999 - len(terms))

    selector = Selector(evaluate, Deviance(1000, 999), False, Rule(interactions=False))
    trials = selector.forward(["year", "area", "bait"], [("area",), ("year", "area")])
    assert entered_terms(trials) == (YEAR, ("area",), ("bait",), ("year", "area"))


def test_presence_is_tested_by_its_unscaled_drop_in_deviance(fit):
    sets = pd.DataFrame({"year": np.repeat([1, 2], 5), "catch": [0, 0, 0, 1, 2, 0, 3, 4, 5, 6]})
    (year, *_) = fit(sets.assign(effort=1), []).presence.choice.trials
    peer = stats.chi2_contingency([[3, 2], [1, 4]], correction=False, lambda_="log-likelihood")
    assert year.chi_square == pytest.approx(peer.statistic)


def test_a_qq_plot_takes_the_middle_of_each_rank():
    assert spread_ranks(np.zeros(2), 9)[1] == pytest.approx(stats.norm.ppf([0.25, 0.75]))


def test_the_simulator_has_the_effects_that_it_states():
    effects = {"area": {"north": 0.0, "south": 1.0}}
    sets = pd.DataFrame(simulate_sets({1: 6.0, 2: 2.0}, 20_000, 1, effects, counts=False))
    cell = [sets["year"], sets["area"]]
    year, area = np.repeat([1.5, 0.5], 2), np.tile([-0.5, 0.5], 2)
    share = (sets["catch"] > 0).groupby(cell).mean().to_numpy()
    assert special.logit(share) == pytest.approx(np.log(year) + area, abs=0.07)
    rate = (sets["catch"] / sets["effort"]).where(sets["catch"] > 0)
    expected = 4 * (1 + year) * np.exp(area / 2)
    assert rate.groupby(cell).mean().to_numpy() == pytest.approx(expected, rel=0.04)
    assert np.log(rate).groupby(cell).std().to_numpy() == pytest.approx(0.8, rel=0.03)
    assert np.diff(np.log(rate).groupby(cell).mean())[::2].mean() == pytest.approx(0.5, abs=0.03)
    log_effort = np.log(sets["effort"])
    assert (log_effort.mean(), log_effort.std()) == pytest.approx((0, 0.15), abs=0.003)


def test_simulated_interactions_are_of_the_first_factor_and_counts_start_at_one():
    effects = {"area": dict.fromkeys("ab", 0.0), "bait": dict.fromkeys("xy", 0.0)}
    years = dict.fromkeys(range(200), 0.2)
    options = {"interaction_sd": 0.3, "rate_effect": 1, "log_sd": 0}
    sets = pd.DataFrame(simulate_sets(years, 30, 2, effects, counts=False, **options))
    logs = np.log(sets.query("catch > 0").eval("catch / effort / 0.4"))
    cells = logs.groupby([sets["year"], sets["area"]])
    assert cells.std().max() < 1e-9
    assert (cells.mean().mean(), cells.mean().std()) == pytest.approx((0, 0.3), abs=0.04)
    assert set(simulate_sets(years, 5, 2)["catch"]) == {0, 1}


def test_the_rank_does_not_depend_on_the_columns_units():
    assert NormalEquations(np.diag([1e-12, 1.0, 0.0, 1e12])).rank == 3
