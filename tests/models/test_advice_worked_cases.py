"""Status and rebuilding advice from draws that are spread evenly, so that answers are exact."""

import numpy as np
import pytest
from scipy import stats

from shark_calc.models.rebuilding import largest_level, years_to_rebuild
from shark_calc.models.status import quantile_band, share, status_probabilities

EVEN = np.linspace(0, 1, 101)
MEDIAN_ERROR = 0.5 / np.sqrt(EVEN.size)


def test_each_corner_of_the_kobe_plot_counts_its_own_draws():
    stock = np.repeat([1.2, 1.2, 0.8, 0.8], [1, 2, 3, 4])
    f = np.repeat([0.5, 1.5, 0.5, 1.5], [1, 2, 3, 4])
    chances = status_probabilities(stock, f, 0.5, 1.0)
    assert (chances["kobe_green"].value, chances["kobe_red"].value) == (0.1, 0.4)


@pytest.mark.parametrize("holding", [0, 7, 10])
def test_the_error_of_a_share_is_binomial_about_laplaces_estimate(holding):
    laplace = stats.beta(holding + 1, 10 - holding + 1).mean()
    assert share(np.arange(10) < holding).mc_error == pytest.approx(
        stats.binom(10, laplace).std() / 10
    )


def test_a_band_stays_a_probability():
    assert quantile_band(0.9, 4) == pytest.approx([0.75, 0.9, 1])


def test_the_rebuilding_year_and_its_error():
    def unfished(years):  # One more draw in a hundred rebuilds each year.
        return 2.0 * (np.arange(years) >= np.arange(100)[:, None])

    assert years_to_rebuild(unfished, 0.495, 200) == (50, 5)
    assert years_to_rebuild(unfished, 0.495, 52) == (50, (52 - 45) / 2)
    assert years_to_rebuild(lambda years: np.ones((100, years)), 0.5, 9) == (1, 0.5)


@pytest.mark.parametrize("guess", [0.1, 5.1, 1e4])
def test_the_largest_level_and_its_error(guess):
    level = largest_level(lambda x: 1 + EVEN - x / 10, 0.5, guess)
    assert level.value == pytest.approx(5, rel=1e-3)
    assert level.mc_error == pytest.approx(10 * MEDIAN_ERROR + 5e-3, rel=1e-3)


def test_a_level_that_only_chance_could_allow_is_zero():
    assert largest_level(lambda x: 0.48 + EVEN - x, 0.5, 1.0) == (0, 0)
