from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.optimize import delta_method
from shark_calc.inference.priors import Uniform
from shark_calc.models.catch_free.fit import fit, profile


def log_status(found, position):
    stock = found.trajectory(position)
    return np.log(np.stack([stock.spawners[..., -1], stock.f[..., -1], stock.pup_survival], -1))


@pytest.fixture(scope="module")
def either_fleet(simulate):
    """Twin fleets, of which the indices show only the sum, with no priors to share it out."""
    model, _ = simulate(seed=3)
    flat = replace(model.fleets[0], modern_prior=Uniform(lower=0, upper=2))
    twin = replace(flat, name="twin", effort=flat.effort * np.linspace(0.95, 1.05, 40))
    return replace(model, fleets=(flat, twin), deviation_variance=0.2)


def test_exact_data_give_back_the_stock_from_flat_priors(simulate):
    model, truth = simulate()
    flat = Uniform(lower=0, upper=1)
    exact = replace(
        model,
        fleets=tuple(replace(f, historic_prior=flat, modern_prior=flat) for f in model.fleets),
        series=tuple(replace(s, cv=s.cv / 10) for s in model.series),
        pup_survival=flat,
    )
    found = fit(exact)
    stock = found.trajectory(found.mode.position)
    assert found.mode.converged
    assert stock.spawners == pytest.approx(truth.spawners, rel=0.01)
    assert stock.f[10:] == pytest.approx(truth.f[10:], rel=0.01)
    assert stock.pup_survival == pytest.approx(0.6, rel=0.01)


def test_errors_over_simulated_stocks_are_the_size_that_the_hessian_says(simulate):
    scores = []
    for seed in range(20):
        model, truth = simulate(seed)
        found = fit(model)
        error = log_status(found, found.mode.position)
        error -= np.log([truth.spawners[-1], truth.f[-1], truth.position[0]])
        sds = delta_method(lambda at, found=found: log_status(found, at), found.mode)
        assert found.mode.converged
        assert sds[0] < 0.15
        scores.append(error / sds)
    assert np.abs(np.mean(scores, axis=0)).max() < 3 / 20**0.5
    low, high = stats.chi2(20).interval(0.998)
    assert all(low < total < high for total in np.square(scores).sum(axis=0))


def test_each_fleet_that_could_be_the_cause_has_its_mode(either_fleet):
    found = fit(either_fleet)
    fleets = [found.leading_fleet(mode.position) for mode in found.modes]
    assert sorted(fleets) == ["net", "twin"]
    assert found.shown == 0
    assert found.modes[0].objective < found.modes[1].objective
    assert fit(either_fleet, dominant_fleet=fleets[1]).shown == 1
    again = fit(either_fleet, restart=1)
    assert again.mode.position == pytest.approx(found.mode.position, abs=1e-5)


def test_a_lesser_modes_profile_peaks_at_that_mode(either_fleet):
    found = fit(either_fleet)
    positions, objectives = profile(found, found.modes[1], "final_f", 0.2)
    assert positions[objectives.argmin()] == pytest.approx(found.modes[1].position)
    assert len({found.leading_fleet(position) for position in positions}) == 1


def test_a_profile_has_the_curvature_of_the_hessian(simulate):
    found = fit(simulate(seed=4)[0])
    positions, objectives = profile(found, found.mode, "final_f", 0.02)
    log_f = log_status(found, positions)[:, 1]
    sd = delta_method(lambda at: log_status(found, at), found.mode)[1]
    assert np.polyfit(log_f, objectives, 3)[::-1] @ [0, 0, 2, 6 * log_f.mean()] == pytest.approx(
        sd**-2, rel=0.05
    )
