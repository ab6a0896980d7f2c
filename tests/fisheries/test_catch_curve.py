import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch_curve import chapman_robson, regression


def test_matches_miranda_and_bettoli(shared_data):
    fish = pd.read_csv(shared_data / "catch_curve_miranda_bettoli.csv").query("age >= 3")
    printed = pd.read_csv(shared_data / "ref_published_values.csv").set_index("quantity")
    age, count = fish["age"].to_numpy(float), fish["count"].to_numpy(float)
    plain = printed.loc["Z regression ages 3-10"]
    assert regression(age, count).z == pytest.approx(plain["value"], abs=5e-6)
    assert regression(age, count).z_se == pytest.approx(plain["se"], abs=5e-5)
    assert regression(age, count, weighted=True).z == pytest.approx(
        printed.loc["Z weighted regression ages 3-10", "value"], abs=5e-6
    )
    assert chapman_robson(age, count).survival == pytest.approx(
        printed.loc["S Chapman-Robson ages 3-10", "value"], abs=5e-4
    )


@pytest.mark.parametrize("weighted", [False, True])
def test_regression_recovers_an_exact_decline_past_an_empty_age(weighted):
    age = np.arange(3.0, 30)
    count = 500 * np.exp(-0.3 * age)
    count[5] = 0
    curve = regression(age, count, weighted)
    assert curve.z == pytest.approx(0.3)
    assert curve.expected(np.zeros(1)) == pytest.approx(500)


def test_chapman_robson_worked_out():
    curve = chapman_robson(np.array([4.0, 5, 6]), np.array([6.0, 3, 1]))
    assert curve.survival == pytest.approx(5 / 14)
    assert curve.z == pytest.approx(np.log(14 / 5) - 72 / 840)


def test_chapman_robson_is_unbiased_and_its_limits_cover():
    rng = np.random.default_rng(3)
    counts = [np.bincount(rng.geometric(1 - np.exp(-0.25), 200) - 1) for _ in range(1000)]
    fits = [chapman_robson(np.arange(len(c)) + 5.0, c.astype(float)) for c in counts]
    z, se = np.array([(fit.z, fit.z_se) for fit in fits]).T
    assert z.mean() == pytest.approx(0.25, abs=3 * z.std() / np.sqrt(len(z)))
    assert 0.93 < np.mean(abs(z - 0.25) < 1.96 * se) < 0.98


@pytest.mark.parametrize("estimator", [regression, chapman_robson])
def test_one_age_class_is_refused(estimator):
    with pytest.raises(AnalysisError, match="fully selected"):
        estimator(np.arange(4.0), np.array([9.0, 0, 0, 0]))


def test_an_age_with_one_fish_counts():
    age, count = np.arange(4.0), np.array([20.0, 9, 5, 1])
    assert regression(age, count).z == pytest.approx(-np.polyfit(age, np.log(count), 1)[0])


def test_an_age_predicted_to_hold_under_one_fish_takes_the_least_weight():
    age, count = np.arange(4.0), np.array([2.2, 1.7, 1.4, 0.5])
    weights = np.polyval(np.polyfit(age, np.log(count), 1), age)
    assert 1 > weights[0] > weights[2] > 0 > weights[3]
    peer = np.polyfit(age, np.log(count), 1, w=np.sqrt(weights[[0, 1, 2, 2]]))
    assert regression(age, count, weighted=True).z == pytest.approx(-peer[0])


@pytest.mark.parametrize(
    ("count", "ages_tested"),
    [([30, 4, 22, 1, 9, 0, 2, 0, 1], 7), ([36, 18, 9, 5, 2, 1, 1], 6), ([30, 0, 9], 3)],
)
def test_chapman_robson_error_grows_with_any_overdispersion(count, ages_tested):
    count = np.array(count, dtype=float)
    steps, n = np.arange(len(count)), count.sum()
    curve = chapman_robson(steps + 4.0, count)
    expected = n * stats.geom.pmf(steps + 1, 1 - curve.survival)
    assert (expected >= 1).sum() == ages_tested
    pearson = stats.chisquare(count[:ages_tested], expected[:ages_tested], sum_check=False)
    dispersion = max(pearson.statistic / (ages_tested - 2), 1)
    variance = (1 - curve.survival) ** 2 / (n * curve.survival)  # Smith et al. (2012)
    assert curve.z_se**2 == pytest.approx(dispersion * variance)
    assert curve.expected(4.0) == pytest.approx(expected[0])


def test_chapman_robson_takes_as_few_as_three_fish():
    assert chapman_robson(np.arange(3.0), np.array([2.0, 1, 0])).survival == pytest.approx(1 / 3)
