import numpy as np
import pytest

from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.models.age_structured.stock import gear_from, stock_from


@pytest.fixture(scope="session")
def life():
    """An invented shark, whose sexes differ in size and number."""
    return LifeHistory(
        maximum_age=20,
        natural_mortality=ExponentialDecline(0.22, 0.04),
        maturity=LogisticOgive(7.0, 10.0),
        litter_size=8.0,
        reproductive_cycle=2.0,
        pup_survival=0.7,
        female_fraction=0.55,
        female_growth=VonBertalanffy(220.0, 0.12, -2.5),
        male_growth=VonBertalanffy(180.0, 0.15, -2.5),
        length_weight=LengthWeight(1e-5, 3.0),
    )


@pytest.fixture(scope="session")
def stock(life):
    return stock_from(life)


@pytest.fixture(scope="session")
def fleets(life):
    """One fleet takes pups and juveniles, the other larger fish."""
    selectivity = [np.exp(-life.ages / 5), LogisticOgive(4.0, 7.0)(life.ages)]
    return gear_from(life, np.array(selectivity), in_weight=True)
