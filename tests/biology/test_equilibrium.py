import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from shark_calc.biology.equilibrium import MAX_F, equilibrium, f_at_spr, msy
from shark_calc.biology.per_recruit import PerRecruit

AGES = np.arange(1.0, 21)
STOCK = PerRecruit(
    mortality=0.3 * AGES**-0.4,
    fecundity=2.0 * (AGES >= 8),
    weight=(1 - np.exp(-0.15 * AGES)) ** 3,
    selectivity=1 / (1 + np.exp(3 - AGES)),
    spawning_time=0.5,
)


def test_msy_is_the_peak_that_a_general_optimizer_finds():
    alphas = np.array([1.3, 3.0, 20.0])
    for alpha, f in zip(alphas, msy(STOCK, alphas).f, strict=True):
        peak = minimize_scalar(
            lambda f, alpha=alpha: -equilibrium(STOCK, alpha, f).yield_,
            bounds=(0, float(f_at_spr(STOCK, 1 / alpha))),
            options={"xatol": 1e-12},
        )
        assert f == pytest.approx(peak.x, rel=1e-6)


def test_no_yield_is_sustainable_without_compensation():
    assert msy(STOCK, np.array([0.7, 1.0])).f.tolist() == [0, 0]


@pytest.mark.parametrize("target", [0.3, 0.4])
def test_f_at_spr_has_a_closed_form_when_no_schedule_varies_with_age(target):
    ones = np.ones(6)
    expected = -np.log(1 - (1 - np.exp(-0.1)) / target) - 0.1
    assert f_at_spr(PerRecruit(0.1 * ones, ones, ones, ones), target) == pytest.approx(expected)


def test_an_spr_out_of_reach_gives_the_limit():
    spares_young_adults = PerRecruit(STOCK.mortality, STOCK.fecundity, STOCK.weight, AGES > 18)
    assert f_at_spr(spares_young_adults, 0.3) == pytest.approx(MAX_F)


def test_jax_differentiates_the_same_equilibrium():
    import jax

    jax.config.update("jax_enable_x64", True)
    slope = jax.jit(jax.grad(lambda f: equilibrium(STOCK, 3.0, f).yield_))
    assert abs(slope(msy(STOCK, 3.0).f)) < 1e-6 * slope(0.001)


def test_equilibrium_biomass_is_where_a_simulated_stock_settles():
    def settled_biomass(f, alpha=3.0):
        total = STOCK.mortality + f * STOCK.selectivity
        numbers, unfished = np.ones(len(AGES)), float(STOCK.spawners())
        for _ in range(1500):
            pups = numbers @ (np.exp(-0.5 * total) * STOCK.fecundity) / unfished
            alive = numbers * np.exp(-total)
            numbers = np.r_[alpha * pups / (1 + (alpha - 1) * pups), alive[:-2], alive[-2:].sum()]
        return numbers @ STOCK.weight

    expected = settled_biomass(0.05) / settled_biomass(0.0)
    assert equilibrium(STOCK, 3.0, 0.05).biomass == pytest.approx(expected)
