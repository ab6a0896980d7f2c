import numpy as np
import pytest

from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.projection import ProductionState
from shark_calc.models.rebuilding import largest_level, years_to_rebuild

SCHAEFER = ProductionCurve.peaking_at(0.5)


def stock(r, depletion):
    r = np.atleast_1d(r)
    return ProductionState(SCHAEFER, r, np.full(r.size, 1000.0), np.full(r.size, depletion))


def test_the_rebuilding_time_is_the_logistic_one_of_the_draw_at_that_probability():
    state = stock(np.linspace(0.005, 0.015, 1001), 0.1)
    for probability, r in ((0.5, 0.010), (0.7, 0.008)):
        years = years_to_rebuild(lambda n: state.project("f", 0, n)[0], probability, 500)
        # The first projected year opens with the stock as it is.
        assert years.value - 1 == pytest.approx(np.log(9) / r, abs=1.5)


def test_a_stock_that_cannot_rebuild_in_time_has_no_year():
    assert years_to_rebuild(lambda n: stock(0.001, 0.1).project("f", 0, n)[0], 0.5, 500) is None


def test_a_distant_deadline_allows_fmsy_and_msy():
    state = stock(0.2, 0.5001)
    for policy, limit in (("f", 1.0), ("catch", 50.0)):
        most = largest_level(lambda x, p=policy: state.project(p, x, 400)[0][:, -1], 0.5, 0.3)
        assert most.value == pytest.approx(limit, rel=0.005)


def test_the_level_and_its_error_follow_the_draws():
    levels = [
        largest_level(lambda x, z=z: 2 + 0.3 * z - x, 0.7, 1.0)
        for z in np.random.default_rng(3).standard_normal((200, 1000))
    ]
    values, errors = np.transpose(levels)
    assert values.mean() == pytest.approx(1 - 0.3 * 0.5244, abs=0.005)
    assert errors.mean() == pytest.approx(values.std(), rel=0.25)


def test_no_fishing_is_allowed_where_none_is_already_too_much():
    assert largest_level(lambda x: np.array([0.9 - x]), 0.5, 1.0).value == 0
