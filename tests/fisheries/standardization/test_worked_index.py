"""The index, its CV and its limits, rebuilt without the package's sums and solvers."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from shark_calc.fisheries.standardization.index import observed_proportion
from shark_calc.fisheries.standardization.part import some_of

NONE, EVERY = 2003, 2004
SMALL = pd.DataFrame(
    {
        "year": np.repeat([2001, 2002, NONE, EVERY], 4),
        "catch": [0, 1, 6, 8, 0, 0, 0, 0.5, 0, 0, 0, 0, 2, 3, 5, 1.0],
        "effort": [1, 2, 3, 2] * 4,
    }
)


def test_a_model_of_year_alone(fit):
    result = fit(SMALL, [], bias_correction=False)
    rate = SMALL["catch"] / SMALL["effort"]
    logs = np.log(rate[rate > 0]).groupby(SMALL["year"])
    variance = (logs.var(ddof=0) * logs.size()).sum() / (8 - 3)
    mean_rate = stats.lognorm(np.sqrt(variance / logs.size().to_numpy()))
    rate_cv = mean_rate.std() / mean_rate.mean()
    jeffreys = stats.beta(4.5, 0.5)
    share_cv = [stats.binom(4, p).std() / (4 * p) for p in (0.75, 0.25)]
    cv = np.hypot(rate_cv, [*share_cv, jeffreys.std() / jeffreys.mean()])
    index = np.exp(logs.mean().to_numpy()) * [0.75, 0.25, 1]

    caught = [0, 1, 3]
    assert result.nominal == pytest.approx(rate.groupby(SMALL["year"]).mean().to_numpy())
    assert result.index == pytest.approx(np.insert(index, 2, 0))
    assert result.cv[caught] == pytest.approx(cv)
    limits = stats.lognorm(np.sqrt(np.log1p(cv**2)), scale=index).interval(0.95)
    assert np.array([result.lower, result.upper])[:, caught] == pytest.approx(np.array(limits))
    assert [note.partition(":")[0] for note in result.notes] == [
        f"No set is positive in {NONE}",
        f"Every set is positive in {EVERY}",
    ]


def test_an_observed_proportion_has_the_cv_of_its_jeffreys_posterior():
    posterior = stats.beta(3.5, 7.5)
    found = observed_proportion(np.array([3.0]), np.array([10.0]))
    assert np.ravel(found) == pytest.approx([0.3, posterior.std() / posterior.mean()])


def test_a_barren_area_is_named_and_does_not_count_against_a_year(fit):
    barren = pd.DataFrame({"year": [2001, EVERY], "catch": 0.0, "effort": 1.0, "area": "lagoon"})
    result = fit(pd.concat([SMALL.assign(area="shelf"), barren]), rule=None)
    assert result.proportion == pytest.approx([0.75, 0.25, 0, 1])
    assert [note for note in result.notes if "infinite" in note] == [
        f"The logit is infinite in {EVERY}: the observed proportion positive is used.",
        "Binomial part: In area lagoon, all sets are positive or none is. The logit is infinite, "
        "so the yearly means average over the other levels of area.",
    ]


def test_long_lists_in_notes_are_cut():
    assert some_of(range(8)) == "0, 1, 2, 3, 4, 5, 6, 7"
    assert some_of(range(9)).endswith("6, 7 and 1 more")


def dense_mixed_model(rows, response, weights, variance):
    """Textbook forms, with V = Z G Z' + W^-1, for year and area fixed and their cells random."""
    x = np.column_stack(
        [np.eye(4)[rows["year"]], np.array([[1, 0], [0, 1], [-1, -1]])[rows["area"]]]
    )
    z = np.eye(12)[3 * rows["year"] + rows["area"]]
    inverse = np.linalg.inv(variance * z @ z.T + np.diag(1 / weights))
    covariance = np.linalg.inv(x.T @ inverse @ x)
    estimator = covariance @ x.T @ inverse
    projection = inverse - inverse @ x @ estimator
    means, errors = estimator[:4] @ response, np.diag(covariance)[:4] ** 0.5
    return means, errors, estimator[:4] @ z, z.T @ projection @ response, z.T @ projection @ z


@pytest.mark.parametrize("agreement", [0.4, -0.4])
def test_the_cv_carries_the_covariance_of_the_parts_random_effects(fit, agreement):
    rng = np.random.default_rng(4)
    year, area = rng.integers(0, 4, 300), rng.integers(0, 3, 300)
    first, second = rng.normal(size=(2, 4, 3))[:, year, area]
    present = rng.random(300) < special.expit(first)
    catch = present * rng.lognormal(agreement * first + 0.5 * second, 0.5)
    sets = pd.DataFrame({"year": year, "area": area, "catch": catch, "effort": 1.0})
    result = fit(sets, rule=None, interactions=[("year", "area")], bias_correction=False)

    one, two = result.presence.model, result.positive.model
    (variance_1,), (variance_2,) = one.variances.values(), two.variances.values()
    p = special.expit(one.predictor)
    working = one.predictor + (present - p) / (p * (1 - p))
    logit, error_1, moves_1, scores_1, q_1 = dense_mixed_model(
        sets, working, p * (1 - p), variance_1
    )
    _, error_2, moves_2, scores_2, q_2 = dense_mixed_model(
        sets[present], np.log(catch[present]), np.ones(present.sum()) / two.dispersion, variance_2
    )
    shared = scores_1 @ scores_2 / np.trace(q_1 @ q_2)
    assert 0 < shared * np.sign(agreement) < np.sqrt(variance_1 * variance_2)
    correlation = shared * np.diag(moves_1 @ moves_2.T) / (error_1 * error_2)
    cv_1, cv_2 = special.expit(-logit) * error_1, np.sqrt(np.expm1(error_2**2))
    expected = np.sqrt(cv_1**2 + cv_2**2 + 2 * correlation * cv_1 * cv_2)
    assert result.cv == pytest.approx(expected, rel=1e-5)


def test_only_the_lognormal_part_is_corrected_for_bias(fit):
    logs = np.log(SMALL.query("catch > 0").eval("catch / effort")).groupby(SMALL["year"])
    variance = (logs.var(ddof=0) * logs.size()).sum() / 5
    finney = special.hyp0f1(5 / 2, 5 * variance * (1 - 1 / 4) / 4)
    assert fit(SMALL, []).index[3] == pytest.approx(np.exp(logs.mean()[EVERY]) * finney)
    assert fit(SMALL, [], positive="poisson").index[3] == pytest.approx(11 / 8)


def test_an_area_of_a_single_set_is_set_aside_but_counts_if_it_caught(fit):
    lone = pd.DataFrame({"year": [2002, EVERY], "catch": [0.0, 2], "area": ["lagoon", "reef"]})
    result = fit(pd.concat([SMALL.assign(area="shelf"), lone.assign(effort=1.0)]), rule=None)
    assert result.proportion == pytest.approx([0.75, 0.25, 0, 1])


def test_a_stated_interaction_is_kept_however_many_levels_it_has(fit):
    rng = np.random.default_rng(5)
    sets = pd.DataFrame({"vessel": np.repeat(np.arange(101), 8), "year": np.tile([1, 2], 404)})
    sets = sets.assign(bait=np.tile([0, 0, 1, 1], 202), catch=rng.lognormal(size=808), effort=1)
    result = fit(sets, ["vessel", "bait"], rule=None, interactions=[("vessel", "bait")])
    assert ("vessel", "bait") in result.positive.choice.terms


def test_an_interaction_with_a_cell_that_never_catches_does_not_enter(fit, sets):
    sets["catch"] *= (sets["area"] != "west") | (sets["bait"] == "fish")
    trials = fit(sets, ["area", "bait"]).presence.choice.trials
    outcomes = {trial.outcome for trial in trials if set(trial.term) == {"area", "bait"}}
    assert outcomes == {"no finite estimate"}


def test_stating_one_interaction_does_not_let_a_large_factor_into_others(fit):
    vessel = np.repeat(np.arange(101), 8)
    sets = pd.DataFrame({"vessel": vessel, "year": np.tile([1, 2], 404), "effort": 1})
    catch = np.random.default_rng(5).lognormal(vessel / 20)
    sets = sets.assign(bait=np.tile([0, 0, 1, 1], 202), catch=catch)
    trials = fit(sets, ["vessel", "bait"], interactions=[("year", "bait")]).positive.choice.trials
    assert {trial.term for trial in trials if "vessel" in trial.term} == {("vessel",)}
