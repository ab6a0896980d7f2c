import numpy as np
import pytest

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch import (
    catch_from_effort,
    largest_report,
    mean_ratio,
    mean_yearly_shares,
)


def test_largest_report_tells_no_report_from_zero():
    reports = np.array([[3, 5, np.nan], [np.nan, 0, np.nan], [np.nan] * 3])
    np.testing.assert_array_equal(largest_report(reports), [5, 0, np.nan])


def test_shares_weigh_years_alike_and_skip_years_without_catch():
    catch = np.array([[0.1, 0.1], [0, 0], [900, 100]])
    assert mean_yearly_shares(catch) == pytest.approx([0.7, 0.3])


def test_catch_from_effort_uses_only_the_trusted_years():
    catch, effort = np.array([999.0, 10, 60]), np.array([0.5, 1, 2])
    rebuilt = catch_from_effort(catch, effort, np.array([False, True, True]))
    assert rebuilt == pytest.approx([10, 20, 40])


def test_a_zero_denominator_is_refused():
    with pytest.raises(AnalysisError, match="above zero"):
        mean_ratio(np.ones(2), np.array([1.0, 0]))
