import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc.biology.maturity import LogisticOgive
from shark_calc.biology.maturity_fit import compare_ogives, fit_ogive
from shark_calc.errors import AnalysisError


def simulate(rng, n=300, male_shift=0.0):
    length, female = rng.uniform(100, 200, n), rng.random(n) < 0.5
    mature = rng.random(n) < LogisticOgive(150, 175)(length + male_shift * ~female)
    return length, mature, female


def test_two_lengths_give_the_closed_form():
    mature = np.array([1, 0, 0, 0, 1, 1, 1, 0], dtype=bool)
    fit = fit_ogive(np.repeat([10.0, 12.0], 4), mature)
    assert fit.estimates["x50"] == pytest.approx(11)
    assert fit.estimates["slope"] == pytest.approx(math.log(3))
    assert fit.standard_errors["slope"] == pytest.approx(math.sqrt(2 * 4 / 3) / 2)
    # Each length has its own parameter, so the limits are the likelihood ratio's for 1 in 4.
    limits = np.ravel(fit.limits(np.array([10.0])))
    deviance = 2 * (stats.binom.logpmf(1, 4, 0.25) - stats.binom.logpmf(1, 4, limits))
    assert limits[0] < 0.25 < limits[1]
    assert deviance == pytest.approx(stats.chi2.ppf(0.95, 1), rel=1e-3)


def test_a_steep_ogive_leaves_no_doubt_far_from_maturity():
    length = np.array([*range(60, 190, 2), 198, 199, 200, 201, *range(210, 260, 2)], dtype=float)
    fit = fit_ogive(length, (length > 200) | (length == 199))
    lower, upper = fit.limits(np.array([60.0, 260.0]))
    assert upper[0] < 1e-6 and lower[1] > 0.999


def test_the_test_between_sexes_holds_its_level_and_finds_a_shift():
    rng = np.random.default_rng(3)
    tests = [compare_ogives(*simulate(rng)) for _ in range(100)]
    for name, degrees in (("position", 1), ("curve", 2)):
        assert np.mean([test[name].chi_square for test in tests]) == pytest.approx(degrees, abs=0.5)
        assert np.mean([test[name].p_value for test in tests]) == pytest.approx(0.5, abs=0.09)
    assert compare_ogives(*simulate(rng, male_shift=20))["position"].p_value < 1e-4


@pytest.mark.parametrize(
    ("mature", "message"),
    [
        ([0, 0, 1, 1], "do not overlap"),
        ([1, 1, 0, 0], "do not overlap"),
        ([1, 1, 1, 1], "4 of 4 animals"),
        ([1, 0, 1, 0], "does not rise"),
    ],
)
def test_records_without_an_answer_are_refused(mature, message):
    with pytest.raises(AnalysisError, match=message):
        fit_ogive(np.arange(4.0), np.array(mature, dtype=bool))


def test_it_matches_r_on_real_sharks(shared_data):
    references = pd.read_csv(shared_data / "ref_maturity.csv")
    assert len(references) == 5
    for reference in references.to_dict("records"):
        x = reference["predictor"]
        fish = pd.read_csv(shared_data / reference["file"]).dropna(subset=[x, "mature"])
        fish = fish if reference["sex"] == "all" else fish[fish["sex"] == reference["sex"]]
        fit = fit_ogive(fish[x].to_numpy(float), fish["mature"].to_numpy(bool))
        assert (fit.n, fit.mature.sum()) == (reference["n"], reference["n_mature"])
        assert fit.deviance == pytest.approx(reference["deviance"], rel=1e-7)
        for name, value in fit.estimates.items():
            assert value == pytest.approx(reference[name], rel=1e-6)
            assert fit.standard_errors[name] == pytest.approx(reference[f"{name}_se"], rel=1e-5)


def test_it_matches_the_published_blacktip_ogives(shared_data):
    published = pd.read_csv(shared_data / "ref_published_values.csv", index_col="quantity")
    fish = pd.read_csv(shared_data / "fish_blacktip_australia.csv")
    for letter, x in (("L", "stl_cm"), ("A", "age")):
        known = fish.dropna(subset=[x, "mature"])
        fit = fit_ogive(known[x].to_numpy(float), known["mature"].to_numpy(bool))
        for percent in (50, 95):
            printed = published.loc[f"{letter}{percent} both sexes"]
            assert float(f"{fit.estimates[f'x{percent}']:.4g}") == printed["value"]
            assert float(f"{fit.standard_errors[f'x{percent}']:.2g}") == printed["se"]
