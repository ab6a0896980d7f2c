import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.models.production.dynamics import ProductionCurve


@pytest.mark.parametrize("peak", [0.25, 1 / np.e, 0.4, 0.5, 0.72])
def test_reference_points_are_the_maximum_of_the_curve(peak):
    curve = ProductionCurve.peaking_at(peak)
    depletion = np.linspace(1e-4, 1, 100_000)
    production = 1000 * curve.production(depletion, 0.3)
    assert depletion[production.argmax()] == pytest.approx(peak, abs=1e-4)
    assert curve.msy(0.3, 1000) == pytest.approx(production.max(), rel=1e-7)
    assert curve.step(peak, 0.3, curve.fmsy(0.3) * peak) == pytest.approx(peak)


def test_schaefer_step_worked_out():
    assert ProductionCurve().step(0.8, 0.2, 0.1) == pytest.approx(0.8 + 0.032 - 0.1)


def test_r_stays_the_growth_rate_of_a_depleted_stock_when_the_peak_moves_right():
    assert ProductionCurve.peaking_at(0.72).production(1e-6, 0.023) == pytest.approx(0.023e-6)


def test_fox_is_the_limit_of_the_family():
    near, fox = ProductionCurve(1 + 1e-6), ProductionCurve(1)
    assert near.production(0.3, 0.2) == pytest.approx(fox.production(0.3, 0.2), rel=1e-5)


def test_an_impossible_peak_is_refused():
    with pytest.raises(AnalysisError, match="Bmsy/K"):
        ProductionCurve.peaking_at(1.2)
