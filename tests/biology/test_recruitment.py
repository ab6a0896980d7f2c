import numpy as np
import pytest

from shark_calc.biology.recruitment import (
    alpha_from_steepness,
    beverton_holt,
    equilibrium_recruits,
    equilibrium_spawners,
    steepness_from_alpha,
)


@pytest.mark.parametrize("alpha", [1.01, 1.35, 22.37])
def test_steepness_is_recruitment_at_a_fifth_of_the_spawners(alpha):
    assert steepness_from_alpha(alpha) == pytest.approx(beverton_holt(0.2, alpha))
    assert alpha_from_steepness(steepness_from_alpha(alpha)) == pytest.approx(alpha)


def test_the_equilibrium_lies_on_the_curve():
    spr = np.linspace(0.3, 1, 8)
    on_curve = beverton_holt(equilibrium_spawners(spr, 4.0), 4.0)
    assert equilibrium_recruits(spr, 4.0) == pytest.approx(on_curve)


@pytest.mark.parametrize(("spr", "alpha"), [(0.2, 4.0), (0.0, 4.0), (0.9, 1.0), (0.5, 0.8)])
def test_a_stock_that_cannot_replace_itself_settles_at_zero(spr, alpha):
    assert equilibrium_recruits(spr, alpha) == 0
