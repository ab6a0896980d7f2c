import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.projection import ProcessError, ProductionState


def state(draws=1, peak=0.5, **options):
    r, k, depletion = (np.full(draws, value) for value in (0.2, 1000.0, 0.25))
    return ProductionState(ProductionCurve.peaking_at(peak), r, k, depletion, **options)


def test_two_years_worked_out():
    biomass = np.array([250, 250 + 0.2 * 250 * 0.75 - 20])
    stock_ratio, f_ratio = state().project("catch", 20, 2)
    assert stock_ratio[0] == pytest.approx(biomass / 500)
    assert f_ratio[0] == pytest.approx(20 / biomass / 0.1)
    assert state(end_of_year=True).project("catch", 20, 1)[0] == pytest.approx(biomass[1] / 500)


@pytest.mark.parametrize("peak", [0.37, 0.5, 0.72])
def test_fishing_at_fmsy_leads_to_bmsy(peak):
    stock_ratio, f_ratio = state(peak=peak).project("f", 1, 400)
    assert (stock_ratio[0, -1], f_ratio[0, -1]) == pytest.approx((1, 1), abs=1e-3)


def test_a_catch_beyond_the_stock_collapses_it_without_nan():
    stock_ratio, f_ratio = state().project("catch", 400, 50)
    assert 0 < stock_ratio[0, -1] < 1e-4
    assert np.isfinite(f_ratio).all()


def test_process_errors_have_their_sd_and_autocorrelation():
    errors = np.log(ProcessError(0.1, 0.5).multipliers(np.random.default_rng(0), 20_000, 12))
    assert errors[-1].std() == pytest.approx(0.1, rel=0.02)
    assert np.corrcoef(errors[-2:])[0, 1] == pytest.approx(0.5, abs=0.02)


def test_errors_accumulate_only_when_they_feed_back():
    fed, unfed = (
        np.log(state(4000, process_error=ProcessError(0.1, 0.5, on)).project("f", 0, 9)[0][:, -1])
        for on in (True, False)
    )
    assert unfed.std() == pytest.approx(0.1, rel=0.05)
    assert fed.std() > 0.25


def test_a_longer_projection_extends_a_shorter_one():
    noisy = state(5, process_error=ProcessError(0.1))
    assert np.array_equal(noisy.project("catch", 9, 4)[0], noisy.project("catch", 9, 8)[0][:, :4])


@pytest.mark.parametrize(("policy", "level"), [("effort", 1), ("catch", -1), ("f", np.nan)])
def test_an_unknown_policy_is_refused(policy, level):
    with pytest.raises(AnalysisError, match="Cannot project"):
        state().project(policy, level, 5)
