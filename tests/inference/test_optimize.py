import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.inference.optimize import (
    Box,
    delta_method,
    differentiate,
    find_modes,
    normal_draws,
    profile,
)

COVARIANCE = np.array([[4.0, 1.2], [1.2, 1.0]])
CENTRE = np.array([1.0, -2.0])
PLANE = Box.unbounded(2)


def normal(x):
    gradient = np.linalg.solve(COVARIANCE, x - CENTRE)
    return 0.5 * (x - CENTRE) @ gradient, gradient


def two_wells(x, tilt):
    return (x[0] ** 2 - 1) ** 2 + tilt * x[0] + (x[1] - x[0]) ** 2


def only_mode(objective, box=PLANE):
    (mode,) = find_modes(objective, [np.zeros(2), np.ones(2)], box)
    return mode


def test_a_normal_density_gives_back_its_mean_and_covariance():
    mode = only_mode(normal, Box(PLANE.lower, PLANE.upper, np.array([10.0, 0.1])))
    assert mode.converged
    assert mode.position == pytest.approx(CENTRE, abs=1e-8)
    assert mode.covariance == pytest.approx(COVARIANCE)
    product = delta_method(lambda x: x[:, 0] * x[:, 1], mode)
    assert product == pytest.approx(np.sqrt(CENTRE[::-1] @ COVARIANCE @ CENTRE[::-1]))


def test_each_mode_is_reported_once_and_the_best_first():
    starts = [np.full(2, x) for x in (1.2, 0.9, -0.9, -1.2)]
    modes = find_modes(differentiate(two_wells, 0.3), starts, PLANE)
    roots = np.sort(np.roots([4, 0, -4, 0.3]))
    assert [m.position[0] for m in modes] == pytest.approx(roots[[0, 2]], abs=1e-9)


def test_a_saddle_is_not_called_converged():
    (saddle,) = find_modes(differentiate(two_wells, 0.0), [np.zeros(2)], PLANE)
    assert not saddle.converged


def test_a_parameter_at_its_bound_is_conditioned_on():
    mode = only_mode(normal, Box(np.array([-np.inf, -1.0]), PLANE.upper, PLANE.scale))
    assert mode.converged
    assert mode.free.tolist() == [True, False]
    assert mode.position == pytest.approx([1 + 1.2, -1])
    assert mode.covariance == pytest.approx(np.diag([4 - 1.2**2, 0]))


def test_a_flat_direction_is_counted():
    assert only_mode(lambda x: (x.sum() ** 2, np.full(2, 2 * x.sum()))).flat_directions == 1


def test_draws_are_truncated_to_the_bounds():
    upper_half = Box(np.array([1.0, -np.inf]), PLANE.upper, PLANE.scale)
    draws = normal_draws(only_mode(normal), upper_half, 20_000, np.random.default_rng(1))
    assert draws[:, 0].mean() == pytest.approx(1 + 2 * np.sqrt(2 / np.pi), abs=0.03)


def test_the_profile_of_a_sum_is_the_parabola_of_its_variance():
    def pulled_towards(target):
        def objective(x):
            value, gradient = normal(x)
            return value + (x.sum() - target) ** 2, gradient + 2 * (x.sum() - target)

        return objective

    points = profile(pulled_towards, list(range(50)), only_mode(normal), PLANE)
    expected = (points.sum(axis=1) - CENTRE.sum()) ** 2 / (2 * COVARIANCE.sum())
    assert [normal(x)[0] for x in points] == pytest.approx(expected, abs=1e-5)
    assert 5 < len(points) < 15


def test_an_impossible_model_is_refused():
    with pytest.raises(AnalysisError, match="every starting point"):
        only_mode(lambda x: (np.inf, np.zeros(2)))
