"""Awkward records: each gets a correct treatment, and a note that states it."""

import numpy as np
import pandas as pd
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.records import SetRecords


def noted(result, words):
    return any(words in note for note in result.notes)


def test_selection_finds_the_simulated_main_effects(sets, fit):
    result = fit(sets, ["area", "bait"], ["depth"])
    for part in (result.presence, result.positive):
        assert {name for term in part.choice.terms for name in term} == {"year", "area", "depth"}


@pytest.mark.parametrize("positive", ["lognormal", "poisson"])
def test_a_year_with_no_positive_set_is_zero_and_moves_no_other(sets, fit, positive):
    sets.loc[sets["year"] == 2003, "catch"] = 0
    result = fit(sets, rule=None, positive=positive)
    without = fit(sets.query("year != 2003"), rule=None, positive=positive)
    assert result.index[2] == 0
    assert np.isnan([result.cv[2], result.lower[2], result.upper[2]]).all()
    assert np.delete(result.index, 2) == pytest.approx(without.index)
    assert np.delete(result.cv, 2) == pytest.approx(without.cv)
    assert noted(result, "No set is positive in 2003")


def test_a_year_with_every_set_positive_has_a_proportion_of_one(sets, fit):
    sets = sets.query("year != 2003 or catch > 0")
    result = fit(sets, rule=None, bias_correction=False)
    assert result.proportion[2] == 1
    assert result.index[2] == pytest.approx(np.exp(result.positive.means[2]))
    count, variance = result.sets[2], result.positive.errors[2] ** 2
    jeffreys = 1 / ((2 * count + 1) * (count + 2))
    assert result.cv[2] ** 2 == pytest.approx(np.expm1(variance) + jeffreys)
    without = fit(sets.query("year != 2003"), rule=None)
    assert np.delete(result.proportion, 2) == pytest.approx(without.proportion)
    assert noted(result, "Every set is positive in 2003")


def test_records_with_no_zero_need_no_binomial_model(sets, fit):
    result = fit(sets.query("catch > 0"), rule=None, bias_correction=False)
    assert result.presence.model is None
    assert result.index == pytest.approx(np.exp(fit(sets, rule=None).positive.means))


def test_an_area_that_never_catches_does_not_drag_the_index_to_zero(sets, fit):
    barren = sets.head(60).assign(area="river", catch=0)
    result = fit(pd.concat([sets, barren]), rule=None)
    assert result.index == pytest.approx(fit(sets, rule=None).index)
    assert noted(result, "In area river, all sets are positive or none is")


def test_an_unfished_year_and_area_is_predicted_from_the_main_effects(fit):
    cells = [(1, "a", 2.0), (1, "b", 8.0), (2, "a", 1.0)]
    rows = [(year, area, rate * noise) for year, area, rate in cells for noise in (0.5, 2)]
    sets = pd.DataFrame(rows, columns=["year", "area", "catch"]).assign(effort=1)
    assert fit(sets, rule=None, bias_correction=False).index == pytest.approx([4, 2])


def test_an_unsampled_cell_of_an_interaction_is_left_out_of_the_mean(fit):
    cells = [("a", "fish", 1.0), ("a", "squid", 2.0), ("b", "fish", 32.0), ("b", "fish", 32.0)]
    rows = [
        (year, area, bait, year * rate * noise)
        for year in (1, 2)
        for area, bait, rate in [*cells, ("c", "fish", 4.0), ("c", "squid", 4.0)]
        for noise in (0.5, 2)
    ]
    sets = pd.DataFrame(rows, columns=["year", "area", "bait", "catch"]).assign(effort=1)
    pairs = [("area", "bait")]
    result = fit(sets, ["area", "bait"], rule=None, interactions=pairs, bias_correction=False)
    assert result.index == pytest.approx([4, 8])  # The fifth root of 1 × 2 × 32 × 4 × 4.
    assert noted(result, "were not sampled")


@pytest.mark.parametrize(
    ("column", "reason"),
    [
        (lambda sets: sets["area"].str.upper(), "the other terms determine it"),
        (lambda sets: sets["area"] == "east", "the other terms determine it"),
        (lambda sets: sets["year"] > 2003, "its effect cannot be told apart from the year's"),
        (lambda sets: "one", "it does not vary"),
    ],
)
def test_an_aliased_factor_is_left_out(sets, fit, column, reason):
    result = fit(sets.assign(twin=column), ["area", "twin"], rule=None)
    plain = fit(sets, rule=None)
    assert result.index == pytest.approx(plain.index)
    assert result.cv == pytest.approx(plain.cv)
    assert noted(result, f"twin is left out: {reason}")


def test_factors_that_together_hide_the_year_are_refused(sets, fit):
    # The second year is exactly the eastern sets that did not use lures.
    east = sets["area"] == "east"
    sets["bait"] = sets["bait"].mask(east & (sets["depth"] > 50), "lure")
    sets["year"] = 1 + (east & (sets["bait"] != "lure"))
    with pytest.raises(AnalysisError, match="cannot be told apart from those of area, bait"):
        fit(sets, ["area", "bait"], rule=None)


@pytest.mark.parametrize("column", ["catch", "effort", "area", "depth"])
def test_a_set_with_a_missing_value_is_left_out_and_counted(sets, fit, column):
    holed = sets.assign(**{column: sets[column].mask(sets.index < 40)})
    result, rest = fit(holed, covariates=["depth"]), fit(sets[40:], covariates=["depth"])
    assert result.sets.sum() == result.used.sum() == 860
    assert result.index == pytest.approx(rest.index)
    assert result.notes[0] == f"40 of 900 sets are left out for a missing value ({column}: 40)."


def test_a_year_of_missing_catches_has_no_index(sets, fit):
    result = fit(sets.assign(catch=sets["catch"].mask(sets["year"] == 2002)))
    assert 2002 not in result.years
    assert noted(result, "No complete set remains in 2002")


def test_a_variance_of_zero_gives_the_fixed_model(sets, fit):
    # Every year holds the same sets, so year by area explains nothing at all.
    alike = pd.concat([sets.head(150).assign(year=year) for year in (1, 2, 3)])
    result = fit(alike, rule=None, interactions=[("year", "area")])
    assert result.positive.model.variances == {("year", "area"): 0}
    assert result.cv == pytest.approx(fit(alike, rule=None).cv)
    assert noted(result, "Binomial part: The variance of year × area is estimated as zero")


def test_a_covariate_has_no_units(sets, fit):
    metres, other = (
        fit(frame, covariates=["depth"]) for frame in (sets, sets.eval("depth = 1e6 - 3 * depth"))
    )
    assert metres.index == pytest.approx(other.index)


def test_a_far_outlier_in_a_covariate_does_not_overflow(sets, fit):
    row = sets["catch"].idxmax()
    far = fit(
        sets.assign(depth=sets["depth"].mask(sets.index == row, 1e5)), [], ["depth"], rule=None
    )
    without = fit(sets.drop(row), [], ["depth"], rule=None)
    assert far.presence.choice.fit.deviance == pytest.approx(without.presence.choice.fit.deviance)


def test_a_term_that_predicts_presence_perfectly_does_not_enter(sets, fit):
    sets["bycatch"] = sets["catch"] + np.linspace(0, 0.5, len(sets))
    trials = fit(sets, covariates=["bycatch"]).presence.choice.trials
    assert {t.outcome for t in trials if t.term == ("bycatch",)} == {"no finite estimate"}
    with pytest.raises(AnalysisError, match="predicts perfectly"):
        fit(sets, covariates=["bycatch"], rule=None)


def test_a_factor_of_very_many_levels_enters_only_alone(sets, fit):
    sets["vessel"] = np.arange(len(sets)) % 101
    sets["catch"] *= np.exp(sets["vessel"] / 20)
    result = fit(sets, ["vessel"])
    assert {trial.term for trial in result.positive.choice.trials} == {("vessel",), ("year",)}
    assert noted(result, "vessel has 101 levels")


@pytest.mark.parametrize(
    ("catch", "effort", "message"),
    [
        ([1, -1], [1, 1], "at least 0"),
        ([1, 1], [1, 0], "above 0"),
        ([1, np.inf], [1, 1], "finite"),
        ([1, 1], [1], "differ in length"),
    ],
)
def test_impossible_records_are_refused(catch, effort, message):
    with pytest.raises(AnalysisError, match=message):
        SetRecords.of([1, 2], catch, effort)


@pytest.mark.parametrize(("catch", "message"), [(0, "above zero"), ([1, 0, 2, 0], "too few")])
def test_too_little_catch_is_refused(fit, catch, message):
    with pytest.raises(AnalysisError, match=message):
        fit(pd.DataFrame({"year": [1, 1, 2, 2], "catch": catch, "effort": 1}), [])
