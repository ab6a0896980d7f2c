from dataclasses import replace

import pytest

from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory, Schedule
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.errors import AnalysisError

BARE = LifeHistory(40, ExponentialDecline(0.248, 0.05), LogisticOgive(19.8, 25), 7.1, 2.0, 0.78)
FULL = replace(
    BARE, female_growth=VonBertalanffy(349, 0.039, -7.04), length_weight=LengthWeight(1e-5, 3)
)


def test_printed_dusky_rates():
    assert BARE.maturity.slope == pytest.approx(0.566, abs=5e-4)
    assert BARE.fecundity_at([19.8, 100]) == pytest.approx([1.775 / 2, 1.775])
    assert BARE.fecundity_at(20.8, maturity_lag=1) == pytest.approx(1.775 / 2)
    assert BARE.mortality_at(40) == pytest.approx(0.034, abs=5e-4)


def test_survival_at_age_zero_is_pup_survival():
    life = replace(BARE, natural_mortality=Schedule((0.1,)))
    assert life.survival_at([0, 1]) == pytest.approx([0.78, 0.904837])


def test_males_grow_as_females_unless_they_have_a_curve():
    assert FULL.weight_at(10, "male") == FULL.weight_at(10)
    two = replace(FULL, male_growth=VonBertalanffy(349 / 2, 0.039, -7.04))
    assert two.weight_at(10, "male") == pytest.approx(two.weight_at(10) / 8)


def test_weight_may_be_a_schedule_or_absent():
    assert replace(BARE, weight=Schedule((2.0, 4.0))).weight_at(0.5) == 3
    assert FULL.has_weight and not BARE.has_weight
    with pytest.raises(AnalysisError, match="no weight at age"):
        BARE.weight_at(1)


@pytest.mark.parametrize("absent", ["female_growth", "length_weight"])
def test_weight_from_length_needs_both_relations(absent):
    life = replace(FULL, **{absent: None})
    assert not life.has_weight
    with pytest.raises(AnalysisError, match="no weight at age"):
        life.weight_at(1)
