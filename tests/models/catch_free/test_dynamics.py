from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shark_calc.errors import AnalysisError
from shark_calc.models.catch_free.design import design
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.posterior import fleet_f
from shark_calc.models.catch_free.quantities import CatchFreeState, Trajectory

few = settings(max_examples=15, deadline=None)
survivals = st.floats(0.4, 1.0)
timings = st.floats(0, 1)


@pytest.fixture(scope="module")
def stock_at(simulate):
    """The simulated stock's trajectory, with other parameters or another model."""
    model, truth = simulate(seed=1)

    def make(pup_survival=0.6, coefficients=truth.position[1:5], **changes):
        position = np.r_[pup_survival, coefficients, truth.position[5:]]
        return Trajectory.at(position, model.life, design(replace(model, **changes)))

    return make


def test_two_fleets_match_a_simulation_in_whole_fish(simulate):
    model, truth = simulate(seed=1)
    stock = Trajectory.at(truth.position, model.life, design(model))
    assert truth.spawners[-1] < 0.5
    for name in ("f", "spawners", "abundance"):
        assert getattr(stock, name) == pytest.approx(getattr(truth, name), rel=1e-10)
    # The weight at the plus group's mean age is only near its mean weight.
    assert stock.biomass == pytest.approx(truth.biomass, rel=0.02)


@few
@given(survivals, timings, st.floats(0, 1))
def test_an_unfished_stock_stays_unfished(stock_at, pup_survival, spawning_time, maturity_lag):
    stock = stock_at(
        pup_survival, [1e-30] * 4, spawning_time=spawning_time, maturity_lag=maturity_lag
    )
    for series in (stock.spawners, stock.abundance, stock.biomass, stock.biomass_index):
        assert series == pytest.approx(1, abs=1e-10)


@few
@given(st.floats(0.5, 1.0), timings)
def test_fishing_at_fmsy_leads_to_the_msy_equilibrium(stock_at, pup_survival, spawning_time):
    stock = stock_at(pup_survival, spawning_time=spawning_time)
    assert stock.continued(stock.msy.f, 1500).spawners[-1] == pytest.approx(
        stock.msy.spawners, rel=1e-4
    )


def test_no_other_rate_sustains_a_greater_yield(stock_at):
    stock = stock_at()

    def lasting_yield(f):
        end = stock.continued(f, 1500)
        total = stock.stock.mortality + end.fishing[-1]
        caught = end.numbers[-1] * end.fishing[-1] / total * -np.expm1(-total)
        oldest = stock.life.maximum_age + 1 / np.expm1(total[-1])
        return caught @ stock.life.weight_at(np.r_[stock.life.ages[1:-1], oldest])

    less, best, more = (lasting_yield(share * stock.msy.f) for share in (0.99, 1, 1.01))
    assert less < best > more


@few
@given(survivals, st.lists(st.floats(1e-9, 50), min_size=4, max_size=4))
def test_no_fishing_makes_numbers_negative_or_raises_them(stock_at, pup_survival, coefficients):
    stock = stock_at(pup_survival, coefficients)
    assert (stock.numbers >= 0).all()
    assert (stock.numbers <= stock.stock.unfished * (1 + 1e-12)).all()
    assert np.isfinite(stock.biomass).all()


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_fleet_split_into_equal_parts_fishes_as_it_did(simulate, count):
    model, truth = simulate()
    parts = replace(model, fleets=(*[model.fleets[0]] * count, model.fleets[1]))
    survival, net_1, line_1, net_2, line_2 = truth.position[:5]
    historic, modern = [*[net_1 / count] * count, line_1], [*[net_2 / count] * count, line_2]
    position = np.r_[survival, historic, modern, np.zeros(2 + 30 * (count + 1))]
    stock = Trajectory.at(position, model.life, design(parts))
    assert stock.spawners == pytest.approx(truth.spawners, rel=1e-10)


def test_a_fleet_can_continue_its_last_historic_f(simulate):
    model, truth = simulate()
    effort = np.r_[np.arange(1, 11), np.ones(30)]
    fleet = replace(model.fleets[0], effort=effort, continues_historic=True)
    arrays = design(replace(model, fleets=(fleet, model.fleets[1])))
    f = fleet_f(unpack(truth.position, arrays), arrays.fishing)[0]
    assert f[:10] == pytest.approx(0.03 * np.arange(1, 11))
    assert f[10:] == pytest.approx(0.12 * 0.3)


def test_draws_are_projected_by_f_but_not_by_catch(simulate):
    model, truth = simulate(seed=1)
    draws = Trajectory.at(np.outer([1, 1.2], truth.position), model.life, design(model))
    state = CatchFreeState.after(draws)
    assert state.project("f", 1, 1500)[0][:, -1] == pytest.approx(1, rel=1e-4)
    assert state.project("f", 0, 1500)[0][:, -1] == pytest.approx(1 / draws.msy.spawners)
    with pytest.raises(AnalysisError, match="no absolute scale"):
        state.project("catch", 100, 10)
