import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shark_calc.biology.life_history import ExponentialDecline, LifeHistory, Schedule
from shark_calc.biology.maturity import KnifeEdge, LogisticOgive
from shark_calc.biology.viability import Viability, require_viable
from shark_calc.errors import AnalysisError

# Half die each year and each adult bears one daughter a year from age 3: phi0 = 1/4 + 1/8 + ...
HALVING = LifeHistory(10, Schedule((math.log(2),)), KnifeEdge(3), 2.0, 1.0, pup_survival=0.8)
DUSKY = LifeHistory(40, ExponentialDecline(0.25, 0.05), LogisticOgive(19.8, 25), 7.1, 2.0, 0.78)


def test_limits_of_a_case_worked_out():
    viability = Viability(HALVING)
    assert viability.spawners_per_recruit == pytest.approx(0.5)
    assert viability.alpha == pytest.approx(0.4)
    assert viability.steepness == pytest.approx(1 / 11)
    assert viability.least_pup_survival() == pytest.approx(2.0)
    assert viability.least_litter_size() == pytest.approx(5.0)
    assert viability.latest_maturity() == 1
    # 0.8 s^2 / (1 - s) = 1
    survival = (math.sqrt(1 + 3.2) - 1) / 1.6
    assert viability.greatest_mortality() == pytest.approx(-math.log(survival))


def test_without_a_plus_group_the_sum_stops_at_the_maximum_age():
    assert Viability(HALVING, plus_group=False).spawners_per_recruit == pytest.approx(0.5 - 0.5**9)


def test_published_dusky_values():
    mid_year = Viability(DUSKY, spawning_time=0.5, maturity_lag=1)
    assert mid_year.spawners_per_recruit == pytest.approx(1.678, abs=5e-4)
    assert Viability(DUSKY, maturity_lag=1).least_pup_survival() == pytest.approx(0.58, abs=5e-3)


@given(st.floats(0.05, 0.3), st.floats(2, 15), st.floats(0.3, 0.9), st.floats(3, 15))
def test_each_limit_puts_alpha_at_one(mortality, litter, survival, maturity):
    ogive = LogisticOgive(maturity, maturity + 3)
    life = LifeHistory(30, ExponentialDecline(mortality, 0.02), ogive, litter, 2.0, survival)
    viability = Viability(life)

    def alpha(**change):
        return Viability(replace(life, **change)).alpha

    assert alpha(pup_survival=viability.least_pup_survival()) == pytest.approx(1)
    assert alpha(litter_size=viability.least_litter_size()) == pytest.approx(1)
    assert alpha(natural_mortality=Schedule((viability.greatest_mortality(),))) == pytest.approx(1)
    latest = viability.latest_maturity() or 0
    assert alpha(maturity=KnifeEdge(latest + 1)) <= 1
    assert latest == 0 or alpha(maturity=KnifeEdge(latest)) > 1


def test_refusal_gives_the_four_remedies_with_their_values():
    with pytest.raises(AnalysisError) as refusal:
        require_viable(HALVING)
    for part in (
        "alpha is 0.400",
        "pup survival above 2.000 (now 0.800), which is impossible",
        "litter size above 5.00 (now 2.00)",
        "natural mortality below 0.422",
        "all females mature by age 1 (now half are mature by 3)",
    ):
        assert part in str(refusal.value)


def test_the_boundary_is_at_alpha_one():
    require_viable(replace(HALVING, litter_size=5.01))
    with pytest.raises(AnalysisError, match="cannot replace itself"):
        require_viable(replace(HALVING, litter_size=4.99))


def test_limits_that_do_not_exist_are_said_not_to():
    with pytest.raises(AnalysisError, match=r"(?s)no natural mortality.*no age at maturity"):
        require_viable(replace(HALVING, litter_size=0.1), plus_group=False)


def test_a_stock_that_never_breeds_is_refused():
    with pytest.raises(AnalysisError, match="ever gives birth"):
        require_viable(replace(HALVING, maturity=KnifeEdge(11)))


def test_remedies_quote_the_present_rates():
    life = replace(
        HALVING, natural_mortality=Schedule((2.0, 0.9, 0.7)), maturity=LogisticOgive(4, 6)
    )
    *_, mortality, maturity = Viability(life).remedies()
    assert mortality.endswith("(now 0.700 to 0.900)")
    assert maturity.endswith("(now half are mature by 4)")


def test_the_greatest_mortality_is_found_near_either_extreme():
    # Two litters of one daughter, at ages 1 and 2: S0 (1 + exp(-M)) = 1.
    brief = replace(HALVING, maximum_age=2, maturity=KnifeEdge(1))
    assert Viability(brief, plus_group=False).greatest_mortality() == pytest.approx(math.log(4))
    assert Viability(replace(brief, litter_size=3.0)).greatest_mortality() is None
