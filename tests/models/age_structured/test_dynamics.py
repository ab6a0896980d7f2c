import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from shark_calc.models.age_structured.dynamics import Year, advance, fish_year, populate
from shark_calc.models.age_structured.stock import Gear, gear_from, total

properties = settings(max_examples=25, deadline=None, derandomize=True)
biomasses = st.floats(1e3, 1e9)
survivals = st.floats(0.3, 0.99)


def history(population, catch):
    numbers, years = population.virgin, []
    for taken in catch:
        numbers, year = advance(population, numbers, taken, 0 * taken)
        years.append(year)
    return Year(*map(np.stack, zip(*years, strict=True)))


@properties
@given(biomasses, survivals)
def test_an_unfished_stock_stays_virgin(stock, fleets, biomass, survival):
    years = history(populate(stock, fleets, biomass, survival), np.zeros((40, 2)))
    np.testing.assert_allclose(years.start[-1], years.start[0], rtol=1e-10)
    np.testing.assert_allclose(stock.biomass(years.start), biomass, rtol=1e-10)


@properties
@given(biomasses, survivals, arrays(float, (25, 2), elements=st.floats(0, 1e9)))
def test_numbers_stay_finite_and_never_negative(stock, fleets, biomass, survival, catch):
    years = history(populate(stock, fleets, biomass, survival), catch)
    assert np.isfinite(years.start).all()
    assert (years.start >= 0).all()
    assert (years.caught <= catch * (1 + 1e-12) + 1e-300).all()


@properties
@given(arrays(float, 2, elements=st.floats(0, 4e4)), st.booleans())
def test_removals_equal_the_catch(life, stock, fleets, catch, in_weight):
    # Without natural deaths, whatever is missing at the end of the year was caught.
    gear = gear_from(life, fleets.selectivity[:, 0], in_weight)
    start = populate(stock, gear, 1e7, 0.7).virgin
    immortal = stock._replace(mortality=0 * stock.mortality)
    survivors, year = fish_year(immortal, gear, start, catch, np.zeros(2))
    missing = total(stock.with_pups(start) - survivors, gear.weight[0])
    assert missing == pytest.approx(catch.sum(), abs=1e-6)
    np.testing.assert_allclose(year.caught, catch, atol=1e-6)


def test_a_year_worked_out(stock):
    # 1000 five-year-olds, fully selected by two fleets that count their catch.
    start = np.zeros_like(stock.weight)
    start[1, 5] = 1000.0
    gear = Gear(np.ones((2, *start.shape)), np.ones((2, *start.shape)))
    survivors, year = fish_year(stock, gear, start, np.array([200.0, 40.0]), np.zeros(2))
    half_step, alive, first, second = np.exp(-stock.mortality[1, 5] / 8), 1000.0, 0.0, 0.0
    for _ in range(4):
        first += 50 / (alive * half_step)
        second += 10 / (alive * half_step - 50)
        alive = (alive * half_step - 60) * half_step
    assert survivors[1, 5] == pytest.approx(alive)
    np.testing.assert_allclose(year.exploitation, [first, second])


def test_draws_are_independent_of_each_other(stock, fleets):
    biomass, survival, catch = np.array([1e6, 3e6]), np.array([0.5, 0.8]), np.full((10, 2), 1e4)
    together = history(populate(stock, fleets, biomass, survival), catch)
    alone = history(populate(stock, fleets, biomass[1], survival[1]), catch)
    np.testing.assert_allclose(together.start[:, 1], alone.start)
