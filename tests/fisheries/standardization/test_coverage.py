"""On simulated surveys, the index is unbiased and its limits cover, with selection included."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import sem

from shark_calc.fisheries.standardization.simulate import simulate_sets

SURVEYS = 100
TRUTH = dict(zip(range(2001, 2009), np.geomspace(8, 3, 8), strict=True))
EFFECTS = {
    "area": {"a": -0.9, "b": -0.5, "c": 0, "d": 0.2, "e": 0.4, "f": 0.8},
    "bait": {"fish": 0, "squid": 0},
}
CASES = {
    "lognormal": ({"counts": False}, {}, 0.95),
    "overdispersed counts": ({}, {"positive": "poisson"}, 0.95),
    # Normal limits ignore the error of a variance estimated from 48 cells. Over 400 surveys they
    # cover 93%, the limit that docs/methods/standardization.md states.
    "year by area": (
        {"counts": False, "interaction_sd": 0.5},
        {"interactions": [("year", "area")]},
        0.93,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_limits_cover_the_true_trend(fit, case):
    options, method, coverage = CASES[case]
    truth, covered, ratios = np.array(list(TRUTH.values())), [], []
    for seed in range(SURVEYS):
        sets = pd.DataFrame(simulate_sets(TRUTH, 120, seed, EFFECTS, **options))
        result = fit(sets, list(EFFECTS), **method)
        covered.append(np.mean((result.lower < truth) & (truth < result.upper)))
        ratios.append(result.index / truth)
    assert abs(np.mean(covered) - coverage) < 3 * sem(covered)
    assert (np.abs(np.mean(ratios, axis=0) - 1) < 3 * sem(ratios)).all()


def test_the_simulated_mean_catch_rate_is_the_stated_abundance():
    sets = pd.DataFrame(simulate_sets({1: 6.0, 2: 3.0}, 100_000, seed=1))
    rates = (sets["catch"] / sets["effort"]).groupby(sets["year"]).mean()
    assert rates.tolist() == pytest.approx([6, 3], rel=0.02)
