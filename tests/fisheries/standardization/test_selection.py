"""The rule, on made-up deviances."""

import pytest

from shark_calc.fisheries.standardization.selection import Deviance, Rule, Selector, entered_terms


def select(drops, sets=1000, rule=None, lognormal=False):
    """`drops` gives each term's degrees of freedom and its drop in deviance."""

    def evaluate(terms):
        df, drop = map(sum, zip(*(drops.get("*".join(t), (1, 0)) for t in terms), strict=True))
        return Deviance(sets - drop, sets - 1 - df)

    selector = Selector(evaluate, Deviance(sets, sets - 1), lognormal, rule or Rule())
    trials = selector.forward([name for name in drops if "*" not in name])
    return ["*".join(term) for term in entered_terms(trials)], {t.term: t.outcome for t in trials}


def test_terms_are_ranked_by_deviance_per_degree_of_freedom():
    entered, _ = select({"year": (1, 20), "vessel": (40, 90), "area": (1, 70)})
    assert entered == ["area", "vessel", "year"]


@pytest.mark.parametrize(
    ("sets", "drop", "outcome"),
    [
        (1000, 10.9, "too small a reduction"),
        (1000, 11.1, "entered"),
        (100, 3.83, "not significant"),
        (100, 3.85, "entered"),
    ],
)
def test_both_thresholds_must_be_met(sets, drop, outcome):
    assert select({"area": (1, drop), "year": (1, 0)}, sets)[1]["area",] == outcome


def test_year_is_forced_and_interactions_come_last():
    drops = {"year": (4, 1), "area": (2, 50), "bait": (1, 0), "area*year": (8, 200)}
    entered, outcomes = select(drops | {"area*bait": (1, 500)})
    assert entered == ["area", "year", "area*year"]
    assert outcomes["year",] == "forced"
    assert select(drops, rule=Rule(interactions=False))[0] == ["area", "year"]


def test_the_chi_square_approximation_admits_what_the_exact_test_does_not():
    drops = {"area": (40, 50), "year": (1, 0)}  # F = 1.475 on 40 and 59: P = 0.086.
    approximate = Rule(exact_lognormal_test=False)
    assert select(drops, 100, approximate, lognormal=True)[0] == ["area", "year"]
    assert select(drops, 100, lognormal=True)[0] == ["year"]
