import numpy as np
import pytest

from shark_calc.biology import equilibrium as baranov
from shark_calc.biology.per_recruit import PerRecruit
from shark_calc.errors import AnalysisError
from shark_calc.models.age_structured.dynamics import populate
from shark_calc.models.age_structured.equilibrium import equilibrium, msy
from shark_calc.models.age_structured.projection import AgeStructuredState
from shark_calc.models.age_structured.stock import gear_from

SHARES = np.array([0.3, 0.7])


@pytest.fixture(scope="module")
def state(stock, fleets):
    population = populate(stock, fleets, np.array([1e6, 2e6, 5e6]), np.array([0.45, 0.7, 0.95]))
    best = msy(population, SHARES)
    return AgeStructuredState(population, population.virgin, best, SHARES, SHARES, catch_scale=2.0)


def test_fishing_at_fmsy_converges_to_the_msy_equilibrium(state, stock):
    *_, last = state.years("f", 1.0, 700)
    np.testing.assert_allclose(last.caught.sum(axis=-1), state.msy.catch, rtol=1e-4)
    depletion = stock.biomass(last.start) / stock.biomass(state.numbers)
    np.testing.assert_allclose(depletion, state.msy.biomass, rtol=1e-4)
    stock_ratio, f_ratio = state.project("f", 1.0, 700)
    np.testing.assert_allclose(stock_ratio[:, -1], 1, rtol=1e-4)
    np.testing.assert_allclose(f_ratio, 1)


def test_no_rate_yields_more_than_msy(state):
    rates = np.linspace(0, 0.5, 2001)[:, None]
    greatest = equilibrium(state.population, SHARES, rates).catch.max(axis=0)
    assert (greatest <= state.msy.catch).all()
    np.testing.assert_allclose(greatest, state.msy.catch, rtol=1e-4)


def test_quarterly_pulses_are_close_to_continuous_fishing(life, stock):
    selectivity = (life.ages >= 3).astype(float)
    gear = gear_from(life, selectivity[None], in_weight=True)
    population = populate(stock, gear, 1e6, 0.7)
    pulsed = msy(population, np.ones(1))
    weight = (stock.birth[:, :1] * gear.weight[0]).sum(axis=0)
    schedules = life.mortality_at(life.ages), life.fecundity_at(life.ages), weight, selectivity
    smooth = baranov.msy(PerRecruit(*(values[1:] for values in schedules)), population.alpha)
    assert pulsed.catch == pytest.approx(smooth.yield_ * population.recruits, rel=0.002)
    assert pulsed.exploitation == pytest.approx(smooth.f, rel=0.02)
    assert pulsed.spawners == pytest.approx(smooth.spawners, rel=0.002)


def test_a_projected_catch_is_converted_and_taken(state):
    for year in state.years("catch", 500.0, 3):
        np.testing.assert_allclose(year.caught, np.tile(1000.0 * SHARES, (3, 1)))


@pytest.mark.parametrize(("policy", "level"), [("effort", 1.0), ("f", -1.0), ("catch", np.nan)])
def test_an_unknown_policy_is_refused(state, policy, level):
    with pytest.raises(AnalysisError, match='Use "catch" or "f"'):
        state.project(policy, level, 5)
