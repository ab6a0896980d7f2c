"""How far a result may move."""

import pandas as pd
import pytest

from shark_calc.audit.drift import compare_results


def results(values, mc_error=0.0):
    return pd.DataFrame({"value": values, "mc_error": mc_error, "unit": "t"}).rename(str)


@pytest.mark.parametrize(
    ("before", "errors", "limit"),
    [(100.0, (0, 0), 1e-4), (0.0, (0, 0), 1e-9), (-100.0, (0, 0), 1e-4), (100.0, (3, 4), 25)],
)
def test_the_limit_is_a_millionth_plus_five_standard_errors(before, errors, limit):
    after = [before + share * limit for share in (0.99, -0.99, 1.01, -1.01)]
    moved = compare_results(results([before] * 4, errors[0]), results(after, errors[1]))
    assert sorted(moved.index) == ["2", "3"]


def test_the_largest_relative_change_comes_first():
    moved = compare_results(results([1000.0, 1, 10, 5]), results([1100.0, 1.5, 2, 5]))
    assert moved["change"].to_dict() == pytest.approx({"2": -0.8, "1": 0.5, "0": 0.1})
    assert moved.index.tolist() == ["2", "1", "0"]


def test_a_probability_moves_by_its_difference():
    names = {"0": "m/base/f_ratio/2003/p_above_1", "1": "m/base/K//mean"}
    moved = compare_results(results([1e-6, 100]).rename(names), results([0.01, 105]).rename(names))
    assert moved["change"].tolist() == pytest.approx([0.05, 0.01 - 1e-6])
