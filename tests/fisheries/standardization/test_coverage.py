"""On simulated surveys, 95% limits cover the truth at that rate, with selection included."""

import numpy as np
import pandas as pd
import pytest

from shark_calc.fisheries.standardization.simulate import simulate_sets

SURVEYS = 100
TRUTH = dict(zip(range(2001, 2009), np.geomspace(8, 3, 8), strict=True))
EFFECTS = {
    "area": {"a": -0.9, "b": -0.5, "c": 0, "d": 0.2, "e": 0.4, "f": 0.8},
    "bait": {"fish": 0, "squid": 0},
}
CASES = {
    "lognormal": ({"counts": False}, {}),
    "overdispersed counts": ({}, {"positive": "poisson"}),
    "year by area": (
        {"counts": False, "interaction_sd": 0.5},
        {"interactions": [("year", "area")]},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_limits_cover_the_true_trend(fit, case):
    options, method = CASES[case]
    truth, covered, ratios = np.array(list(TRUTH.values())), [], []
    for seed in range(SURVEYS):
        sets = pd.DataFrame(simulate_sets(TRUTH, 120, seed, EFFECTS, **options))
        result = fit(sets, list(EFFECTS), **method)
        covered.append(np.mean((result.lower < truth) & (truth < result.upper)))
        ratios.append(result.index / truth)
    print(case, np.mean(covered), np.mean(ratios))
    assert np.mean(covered) == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / np.size(ratios)))
    assert np.mean(ratios, axis=0) == pytest.approx(1, abs=0.06)


def test_the_simulated_mean_catch_rate_is_the_stated_abundance():
    sets = pd.DataFrame(simulate_sets({1: 6.0, 2: 3.0}, 100_000, seed=1))
    rates = (sets["catch"] / sets["effort"]).groupby(sets["year"]).mean()
    assert rates.tolist() == pytest.approx([6, 3], rel=0.02)
