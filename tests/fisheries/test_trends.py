import numpy as np
import pytest
import statsmodels.api as sm

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.trends import Trend, decline, linear_trend


@pytest.mark.parametrize("weighted", [False, True])
def test_trend_matches_statsmodels(weighted):
    rng = np.random.default_rng(1)
    year = np.arange(1990.0, 2005)
    y = 3 - 0.05 * (year - 1990) + rng.normal(0, 0.4, len(year))
    weights = rng.uniform(0.5, 5, len(year)) if weighted else None
    peer = sm.WLS(y, sm.add_constant(year), weights=weights if weighted else 1.0).fit()
    trend = linear_trend(year, y, weights)
    assert (trend.intercept, trend.slope) == pytest.approx(peer.params)
    assert trend.slope_se == pytest.approx(peer.bse[1])
    assert (trend.r_squared, trend.p_value) == pytest.approx((peer.rsquared, peer.f_pvalue))


def test_flat_and_exact_lines_give_numbers():
    x = np.arange(4.0)
    assert linear_trend(x, np.full(4, 2.0)) == Trend(4, 2, 0, 0, 0, p_value=1)
    assert linear_trend(x, 2 * x).p_value == pytest.approx(0, abs=1e-12)


def test_two_points_are_refused():
    with pytest.raises(AnalysisError, match="at least 3 points"):
        linear_trend(np.array([1.0, 2]), np.array([1.0, 3]))


def test_decline_ignores_the_years_between():
    assert decline(np.array([4.0, 9, 1])) == 0.75
