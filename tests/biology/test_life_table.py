import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shark_calc.biology.life_table import inflection_point, solve_life_tables
from shark_calc.biology.matrix import analyse_matrix, leslie_matrix
from shark_calc.errors import AnalysisError


def test_a_table_worked_out():
    # Births of 1 at age 1 and 2 at age 2: 1/lambda + 2/lambda^2 = 1 gives lambda = 2.
    tables = solve_life_tables(np.array([[0.5, 0.5, 0.9]]), np.array([[0.0, 2.0, 8.0]]), 1)
    assert tables.r == pytest.approx(math.log(2))
    assert tables.net_reproductive_rate == pytest.approx(3)
    assert tables.stable_generation_time == pytest.approx(1.5)
    assert tables.growth_generation_time == pytest.approx(math.log(3) / math.log(2))
    assert tables.cohort_generation_time == pytest.approx(5 / 3)
    assert np.ravel(tables.elasticities(extra_year=True)) == pytest.approx([0.4, 0, 0.6])


def test_the_three_generation_times_agree_in_a_steady_population():
    tables = solve_life_tables(np.array([[0.5, 0.5, 0.9]]), np.array([[0.0, 1.0, 2.0]]), 1)
    assert tables.r == pytest.approx(0)
    assert tables.growth_generation_time == pytest.approx(1.5)
    assert tables.stable_generation_time == pytest.approx(1.5)


@given(st.integers(0, 10_000), st.integers(1, 25))
def test_it_agrees_with_the_eigenanalysis_of_the_leslie_matrix(seed, adult_age):
    rng = np.random.default_rng(seed)
    survival, fecundity = rng.uniform(0.6, 0.99, (3, 30)), rng.uniform(0.01, 5, (3, 30))
    fecundity[:, : adult_age // 2 + 1] = 0
    tables = solve_life_tables(survival, fecundity, adult_age)
    result = analyse_matrix(leslie_matrix(survival[1], fecundity[1]))
    by_age = np.diag(result.elasticity, k=-1)
    expected = [
        result.elasticity[0].sum(),
        by_age[: adult_age - 1].sum(),
        by_age[adult_age - 1 :].sum(),
    ]
    assert math.exp(tables.r[1]) == pytest.approx(result.growth_rate)
    assert [part[1] for part in tables.elasticities()] == pytest.approx(expected, abs=1e-8)


def test_a_table_without_births_is_refused():
    with pytest.raises(AnalysisError, match="no female lives to give birth"):
        solve_life_tables(np.full((1, 5), 0.9), np.zeros((1, 5)), 2)


def test_inflection_point():
    rate_per_generation = np.array([1.0, 0.023 * 29.2, 1e-6])
    assert inflection_point(rate_per_generation, 1.0) == pytest.approx([0.633, 0.707, 1], abs=5e-4)
