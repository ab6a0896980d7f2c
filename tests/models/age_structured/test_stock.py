from dataclasses import replace

import pytest

from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory, Schedule
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.biology.viability import Viability
from shark_calc.models.age_structured.stock import stock_from

DUSKY = LifeHistory(
    maximum_age=40,
    natural_mortality=ExponentialDecline(0.25, 0.05),
    maturity=LogisticOgive(19.8, 25.0),
    litter_size=7.1,
    reproductive_cycle=2.0,
    pup_survival=0.78,
    female_growth=VonBertalanffy(349.0, 0.039, -7.04),
    male_growth=VonBertalanffy(373.0, 0.038, -6.28),
    length_weight=LengthWeight(3.2415e-5, 2.7862),
)
LOW_MORTALITY = replace(DUSKY, natural_mortality=Schedule((float(DUSKY.mortality_at(40)),)))


def test_least_pup_survival_is_that_of_table_4_11():
    stock = stock_from(DUSKY, maturity_lag=1)
    assert 1 / stock.unfished_pups_per_recruit == pytest.approx(0.58, abs=0.005)


@pytest.mark.parametrize(
    ("life", "pups_in_biomass", "biomass", "number"),
    [
        (DUSKY, False, 5_543_167, 116_123),
        (DUSKY, True, 7_303_693, 148_547),
        (LOW_MORTALITY, True, 8_236_278, 105_338),
    ],
)
def test_weight_per_virgin_fish_is_that_of_table_4_12(life, pups_in_biomass, biomass, number):
    stock = stock_from(life, maturity_lag=1, pups_in_biomass=pups_in_biomass)
    virgin = stock.per_recruit()
    per_fish = stock.biomass(virgin) / stock.with_pups(virgin).sum()
    assert per_fish == pytest.approx(biomass / number, rel=1e-3)


def test_two_sexes_bear_the_pups_of_the_one_sex_calculation(life, stock):
    assert stock.unfished_pups_per_recruit == pytest.approx(Viability(life).spawners_per_recruit)
