from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shark_calc.biology.life_history import LifeHistory, Schedule
from shark_calc.biology.life_table import solve_life_tables
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.biology.viability import Viability
from shark_calc.biology.vital_rate_draws import Uncertainty, draw_schedules, falling_triangle

LIFE = LifeHistory(20, Schedule((0.15,)), LogisticOgive(6, 9), 6.0, 2.0, pup_survival=0.7)
CERTAIN = Uncertainty((20, 20), mortality_cv=0, litter_cv=0, reproductive_cycles=(2.0,))


def draw(**changes):
    return draw_schedules(LIFE, replace(CERTAIN, **changes), 20_000, np.random.default_rng(1))


def test_falling_triangle_matches_scipy():
    probability = np.linspace(0, 1, 11)
    expected = stats.triang(c=0, loc=39, scale=12).ppf(probability)
    assert falling_triangle(39, 51, probability) == pytest.approx(expected)


def test_without_uncertainty_r0_is_alpha_so_pup_survival_counts_once():
    rate = solve_life_tables(*draw(), adult_age=6).net_reproductive_rate
    np.testing.assert_allclose(rate, Viability(LIFE, plus_group=False).alpha)


def test_one_factor_scales_mortality_at_all_ages():
    factor = np.log(draw(mortality_cv=0.2)[0]) / np.log(LIFE.survival_at(LIFE.ages))
    assert np.ptp(factor, axis=1).max() < 1e-12
    assert np.median(factor) == pytest.approx(1, abs=0.01)
    assert factor.std() / factor.mean() == pytest.approx(0.2, abs=0.005)


def test_independent_ages_are_uncorrelated_and_stay_in_their_range():
    survival = draw(survival_range=(np.full(21, 0.8), np.full(21, 0.98)), independent_ages=True)[0]
    assert abs(np.corrcoef(survival[:, 3], survival[:, 4])[0, 1]) < 0.03
    assert survival.mean() == pytest.approx(0.8 + 0.18 / 3, abs=1e-3)


def test_litters_have_the_stated_mean_and_range():
    litter = 4 * draw(litter_cv=0.3, apply_ogive=False)[1][:, 10]
    assert (litter.mean(), litter.std()) == pytest.approx((6, 1.8), abs=0.04)
    cut = 4 * draw(litter_cv=0.3, litter_range=(4, 7), apply_ogive=False)[1][:, 10]
    assert (cut.min(), cut.max()) == pytest.approx((4, 7), abs=0.01)


def test_breeding_runs_from_the_first_age_to_the_drawn_lifespan():
    fecundity = draw(lifespan=(20, 30), first_breeding_age=8, reproductive_cycles=(2, 3))[1]
    breeding = (fecundity > 0).mean(axis=0)
    assert breeding[[7, 8, 20]].tolist() == [0, 1, 1]
    assert breeding[25] == pytest.approx(0.55**2, abs=0.01)
    assert fecundity[:, 20].mean() == pytest.approx((1.5 + 1) / 2, abs=0.01)


def test_litters_are_not_cut_unless_a_range_is_given():
    litter = 4 * draw(litter_cv=1, apply_ogive=False)[1][:, 10]
    lognormal = stats.lognorm(np.sqrt(np.log(2)), scale=6 / np.sqrt(2))
    assert np.mean(litter < 1) == pytest.approx(lognormal.cdf(1), abs=0.005)
