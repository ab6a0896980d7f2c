"""What cannot be fitted is known beforehand, and nothing that can be is turned away."""

import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.delta import Method, standardize
from shark_calc.fisheries.standardization.feasibility import why_infeasible
from shark_calc.fisheries.standardization.records import SetRecords


def scant_records(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(4, 30)
    catch = rng.lognormal(size=count) * (rng.random(count) < rng.random())
    factors = {name: rng.integers(0, 3, count) for name in ("area", "bait")}
    return SetRecords.of(rng.integers(0, 3, count), catch, np.ones(count), factors)


def failure(records, method):
    try:
        standardize(records, method)
    except AnalysisError as error:
        return str(error)
    return None


@pytest.mark.parametrize("interactions", [(), [("area", "bait")]])
def test_without_selection_the_forecast_is_the_outcome(interactions):
    method, outcomes = Method(rule=None, interactions=interactions), set()
    for seed in range(150):
        outcome = failure(scant_records(seed), method)
        assert bool(why_infeasible(scant_records(seed), method)) == bool(outcome), (seed, outcome)
        outcomes.add(outcome and outcome.split()[0])
    assert outcomes >= {None, "No", "The", "A"}


@pytest.mark.parametrize("interactions", [(), [("year", "area")]])
def test_with_selection_only_certain_failures_are_forecast(interactions):
    method = Method(interactions=interactions)
    refused = [r for r in map(scant_records, range(150)) if why_infeasible(r, method)]
    assert refused
    assert all(failure(records, method) for records in refused)


def test_factors_that_together_hide_the_year(sets):
    east = sets["area"] == "east"
    bait = sets["bait"].mask(east & (sets["depth"] > 50), "lure")
    factors = {"area": sets["area"], "bait": bait}
    records = SetRecords.of(1 + (east & (bait != "lure")), sets["catch"], sets["effort"], factors)
    assert why_infeasible(records, Method(rule=None)) == failure(records, Method(rule=None))
    assert "cannot be told apart" in why_infeasible(records, Method(rule=None))


def test_an_interaction_of_too_many_cells_is_not_tried_and_cannot_be_named(sets, fit):
    result = fit(sets, most_parameters=20)
    assert all(len(trial.term) == 1 for trial in result.positive.choice.trials)
    assert "× year is not tried: the model would have 22 parameters" in " ".join(result.notes)
    with pytest.raises(AnalysisError, match="year × area has 5 × 3 levels"):
        fit(sets, most_parameters=20, interactions=[("year", "area")])
