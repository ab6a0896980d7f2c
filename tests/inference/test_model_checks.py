from itertools import combinations

import numpy as np
import pytest
from scipy.stats import kstest

from shark_calc.inference.model_checks import mase, mohns_rho, predictive_p_value, runs_test


def test_mohns_rho_on_a_case_worked_out_in_full():
    # (110 - 100) / 100 = 0.1, (72 - 90) / 90 = -0.2, (112 - 80) / 80 = 0.4; their mean is 0.1.
    assert mohns_rho(np.array([110, 72, 112]), np.array([100, 90, 80])) == pytest.approx(0.1)


def test_the_runs_test_counts_every_order_of_the_signs():
    orders = [np.isin(range(11), plus) for plus in combinations(range(11), 4)]
    runs = np.array([1 + np.count_nonzero(np.diff(order)) for order in orders])
    for order, count in zip(orders[::7], runs[::7], strict=True):
        assert runs_test(np.where(order, 1.0, -1.0)) == pytest.approx(np.mean(runs <= count))


def test_too_few_residuals_are_not_passed():
    assert runs_test(np.array([1.0, 1, 1, -1, -1, -1])) is None
    assert runs_test(np.zeros(20)) is None
    assert runs_test(np.repeat([1.0, -1], 4)) == pytest.approx(2 / 70)


def test_mase_compares_log_errors_with_those_of_the_last_value():
    assert mase(np.array([4.0, 8]), np.array([2.0, 8]), np.array([1.0, 32])) == pytest.approx(0.25)


def test_the_predictive_p_value_is_uniform_under_the_true_model_and_small_under_a_wrong_one():
    residuals = np.random.default_rng(1).standard_normal((300, 1, 20))
    assert kstest([predictive_p_value(z) for z in residuals], "uniform").pvalue > 0.01
    assert np.median([predictive_p_value(2 * z) for z in residuals]) < 0.001


def test_the_predictive_check_finds_an_outlier_although_the_variance_was_fitted():
    residuals = np.random.default_rng(1).standard_normal((1, 30))
    residuals[0, 0] = 8
    assert predictive_p_value(residuals / np.sqrt(np.mean(residuals**2))) < 0.001
