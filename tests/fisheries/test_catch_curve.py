import numpy as np
import pandas as pd
import pytest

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


def test_chapman_robson_worked_by_hand():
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
