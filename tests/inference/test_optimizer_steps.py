"""Each stage of the search alone, since one stage can hide a fault in the other."""

import numpy as np
import pytest

from shark_calc.inference.optimize import Box, descend, find_modes, normal_draws, polish, profile

SCALE = np.array([10.0, 0.1])
PRECISION = np.array([[0.02, 1.2], [1.2, 100.0]])
CENTRE = np.array([30.0, -0.2])


def box(lower=(-np.inf, -np.inf), upper=(np.inf, np.inf)):
    return Box(np.array(lower, float), np.array(upper, float), SCALE)


def bowl(x):
    gradient = PRECISION @ (x - CENTRE)
    return 0.5 * (x - CENTRE) @ gradient, gradient


def wells(x):
    """In units of scale, minima of -2/3 and 2/3 near -1 and 1."""
    z = x / SCALE
    value = 4 * (z[0] ** 2 - 1) ** 2 + z[0] - z[0] ** 3 / 3 + z[1] ** 2
    return value, np.array([(16 * z[0] - 1) * (z[0] ** 2 - 1), 2 * z[1]]) / SCALE


def test_descent_stays_in_the_basin_and_the_bounds_of_its_start():
    assert descend(wells, np.array([3.0, 0.05]), box())[0] == pytest.approx([10, 0], abs=1e-4)
    assert descend(wells, np.array([0.3, 0.05]), box())[0] == pytest.approx([-10, 0], abs=1e-4)
    assert descend(bowl, np.zeros(2), box(upper=[20, 9]))[0] == pytest.approx([20, -0.08])
    assert descend(bowl, np.zeros(2), box(lower=[40, -9]))[0] == pytest.approx([40, -0.32])


def test_modes_whose_objectives_differ_in_sign_alone_are_both_found():
    modes = find_modes(wells, [np.array([x, 0.05]) for x in (12.0, -12.0)], box())
    assert [mode.objective for mode in modes] == pytest.approx([-2 / 3, 2 / 3])


def test_newton_steps_converge_from_afar_and_measure_the_curvature_where_they_end():
    def hyperbola(x):  # A full Newton step overshoots it ever further.
        z = x / SCALE
        return np.hypot(1, z).sum(), z / np.hypot(1, z) / SCALE

    mode = polish(hyperbola, np.array([30.0, -0.3]), box())
    assert mode.position == pytest.approx([0, 0], abs=1e-7)
    assert mode.covariance == pytest.approx(np.diag(SCALE**2))


@pytest.mark.parametrize(
    ("bounds", "start", "end", "visited"),
    [
        (box(), [0, 0], CENTRE, CENTRE),
        (box(upper=[20, 9]), [5, 0.3], [20, -0.08], [20, 0]),
        (box(lower=[40, -9]), [55, 0.3], [40, -0.32], [40, 0]),
        (box(lower=[29.9, -9]), [29.9, -0.2], CENTRE, CENTRE),
        (box(upper=[30.1, 9]), [30.1, -0.2], CENTRE, CENTRE),
        (box(upper=[20, 9]), [20, 0.3], [20, -0.08], [20, -0.08]),
        (box(upper=[20, 9]), [20, -0.09], [20, -0.08], [20, -0.08]),
    ],
)
def test_on_a_bowl_the_first_newton_step_goes_to_the_minimum_or_to_a_bound(
    bounds, start, end, visited
):
    points = []
    mode = polish(lambda x: points.append(x) or bowl(x), np.array(start, float), bounds)
    assert mode.converged
    assert mode.position == pytest.approx(end)
    first_move = next(x for x in points if np.abs((x - start) / SCALE).max() > 1e-3)
    assert first_move == pytest.approx(visited, abs=1e-6)


def test_the_gradient_is_judged_in_units_of_scale():
    mode = polish(lambda x: (0.0 if not x.any() else 1.0, np.array([3.0, 5.0])), np.zeros(2), box())
    assert (mode.max_gradient, mode.converged, mode.flat_directions) == (30, False, 2)


def test_draws_are_the_first_that_fall_within_the_bounds():
    mode, half = polish(bowl, CENTRE, box()), box(lower=[30, -np.inf])
    draws = mode.position + np.random.default_rng(0).standard_normal((500, 2)) @ mode.root.T
    found = normal_draws(mode, half, 50, np.random.default_rng(0))
    assert found == pytest.approx(draws[draws[:, 0] >= 30][:50])


def test_a_profile_ends_at_the_first_point_that_rises_by_six():
    def pulled_towards(rise):
        return lambda x: (bowl(x)[0] + rise, bowl(x)[1])

    plane = Box.unbounded(2)
    assert len(profile(pulled_towards, [3, 5.9, 6.1, 7], polish(bowl, CENTRE, plane), plane)) == 4
