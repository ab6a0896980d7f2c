"""The sampler's coordinates and the posterior's summaries, without running a chain."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shark_calc.inference.prior_vector import stack_priors
from shark_calc.inference.priors import Lognormal
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space import coordinates
from shark_calc.models.production.state_space.model import (
    StateSpaceModel,
    StateSpaceParameters,
    annual_catch,
    log_joint,
    total_weight,
)
from shark_calc.models.production.state_space.observations import observe
from shark_calc.models.production.state_space.posterior import StateSpacePosterior, complete_draws

CURVE = ProductionCurve()
VALUES = np.array([100.0, 0.3, 0.9, 1.5, 0.02, 0.03])
PRIORS = [Lognormal.from_median(value, 0.4) for value in VALUES]
MODEL = StateSpaceModel(**dict(zip(StateSpaceParameters._fields, PRIORS, strict=True)))
CATCH, INDEX = np.array([10.0, 20, 5, 8]), np.array([4.0, 3, 3.5])
DATA = observe(CATCH, [IndexSeries("survey", np.arange(3), INDEX, np.full(3, np.nan))])
DEPLETION = np.array([0.85, 0.8, 0.7, 0.75, 0.6])


def target(data, values, reference):
    priors = stack_priors(PRIORS, np.full(6, 0.2))
    near = coordinates.linearize(CURVE, data, StateSpaceParameters.split(values), reference)
    slopes = np.array([1, -0.5, 0, 0, 0, 0])
    return coordinates.Target(CURVE, priors, (1.0, 0.0), data, near, np.log(values[0]), slopes)


def test_a_positions_weight_is_the_prior_times_the_jacobian():
    fixed = target(DATA, VALUES, np.log(DEPLETION[:4]))

    def natural(position):
        point = coordinates.decode(position, fixed)
        return np.concatenate([*point.theta, point.x], axis=-1)

    def expected(position):
        steps = 1e-5 * np.eye(10)
        jacobian = (natural(position + steps) - natural(position - steps)) / 2e-5
        prior = stats.lognorm(0.4, scale=VALUES).logpdf(natural(position)[:6]).sum()
        return prior + np.linalg.slogdet(jacobian)[1]

    spread = np.r_[2, np.full(5, 0.3), np.ones(4)]
    centre = np.r_[0, np.log(VALUES[1:]), np.zeros(4)]
    positions = np.random.default_rng(0).normal(centre, spread, (4, 10))
    found = coordinates.decode(positions, fixed).log_weight
    assert np.diff(found) == pytest.approx(np.diff([*map(expected, positions)]), abs=1e-6)
    assert natural(centre)[:6] == pytest.approx(VALUES)


def test_near_the_mode_of_the_states_their_scores_are_standard_normal():
    values = VALUES * [1, 1, 1, 1, 0.1, 0.1]
    centre, y = np.r_[0, np.log(values[1:]), np.zeros(4)], np.log(DEPLETION[:4])
    for _ in range(4):  # Each round is a Gauss-Newton step.
        fixed = target(DATA, values, y)
        y = coordinates.decode(centre, fixed).y
    for scores in np.random.default_rng(1).normal(size=(3, 4)):
        shifts = np.outer([-1, 0, 1], np.r_[np.zeros(6), scores])
        left, middle, right = (coordinates.log_density(centre + x, fixed) for x in shifts)
        assert 2 * middle - left - right == pytest.approx(scores @ scores, rel=0.1)
        assert abs(right - left) < 0.3


def test_the_least_depletion_supplies_the_catch_at_the_fastest_growth():
    least = coordinates.least_depletion(CURVE, StateSpaceParameters.split(VALUES), DATA)
    assert 100 * 1.3 * least == pytest.approx([10, 20, 5, 0], rel=1e-3)


def test_summaries_of_one_draw():
    theta, x = StateSpaceParameters.split(VALUES[None]), np.log(DEPLETION)[None]
    posterior = StateSpacePosterior(MODEL, DATA, theta, x, np.log([[5.0]]), 1, 0)
    history, state = posterior.trajectories(2000), posterior.state(slice(None), 1)
    assert history.years.tolist() == [2000, 2001, 2002, 2003]
    assert history.depletion[0] == pytest.approx(DEPLETION[:4])
    found = state.r, state.k, state.depletion, state.process_error.sd**2, history.r, history.k
    assert np.ravel(found) == pytest.approx([0.3, 100, 0.6, 0.02, 0.3, 100])
    mean, variance = posterior.expected_index(0)
    assert np.exp(mean[0]) == pytest.approx(5 * DEPLETION[:4])
    assert variance[0, :3] == pytest.approx(0.03)

    errors = np.log(DEPLETION[:3] / [0.9, 0.85 + 0.03825 - 0.1, 0.8 + 0.048 - 0.2])
    assert posterior.drift_p_values() == pytest.approx(stats.norm.sf(errors.sum(), 0, 0.06**0.5))
    slope = np.polyfit(np.arange(3), np.log(INDEX / DEPLETION[:3]), 1)[0]
    assert posterior.trend_p_values() == pytest.approx(stats.norm.sf(slope, 0, 0.015**0.5))


def test_what_the_sampler_leaves_out_is_drawn_from_its_conditional_distribution():
    theta = StateSpaceParameters.split(np.tile(VALUES, (5000, 1)))
    x = np.tile(np.log(DEPLETION[:4]), (5000, 1))
    states, scale = complete_draws(MODEL, DATA, theta, x, np.random.default_rng(2))
    assert states.shape == (5000, 5)
    following = stats.norm(np.log(0.7 + 0.063 - 0.05), 0.02**0.5)
    assert stats.kstest(states[:, 3], following.cdf).pvalue > 0.001
    catchability = stats.norm(np.log(INDEX / DEPLETION[:3]).mean(), 0.1)
    assert stats.kstest(scale[:, 0], catchability.cdf).pvalue > 0.001


@pytest.mark.parametrize(("per_series", "variances"), [(True, 3), (False, 1)])
def test_each_series_may_have_its_own_variance(per_series, variances):
    found = replace(MODEL, variance_per_series=per_series).priors(3)
    assert found == PRIORS[:5] + [PRIORS[5]] * variances


def test_a_year_without_a_record_takes_the_estimated_catch():
    two_values = [IndexSeries("survey", np.arange(2), INDEX[:2], np.full(2, np.nan))]
    data = observe(np.array([np.nan, 0.5]), two_values)
    assert annual_catch(StateSpaceParameters.split(VALUES), data) == pytest.approx([1.5, 0.5])


def test_a_series_without_values_adds_nothing_to_the_density():
    theta, x = StateSpaceParameters.split(VALUES), np.log(DEPLETION[:4])
    rows = ("log_index", "fitted", "known_variance", "variance_share")
    both = DATA._replace(**{name: np.tile(getattr(DATA, name), (2, 1)) for name in rows})
    both.fitted[1] = 0
    expected = log_joint(CURVE, theta, x, DATA, (1, 1))
    assert log_joint(CURVE, theta, x, both, (1, 1)) == pytest.approx(expected)
    assert total_weight(np.array([[0.0, 0], [0.5, 0.5]])).tolist() == [1, 1]


def test_draws_are_regrouped_by_chain():
    posterior = StateSpacePosterior(MODEL, DATA, None, None, None, chains=2, divergences=0)
    assert posterior.by_chain(np.arange(6)).tolist() == [[0, 1, 2], [3, 4, 5]]
