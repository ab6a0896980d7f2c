import numpy as np
import pytest

from shark_calc.fisheries.catch_curve import regression
from shark_calc.fisheries.selectivity import AGES, Selectivity, fit_selectivity

AGE = np.arange(36.0)


def test_limbs_pass_through_a_half_and_the_peak_is_one():
    curve = Selectivity(a50=4, b=0.5, c50=40, d=2)
    assert curve.unscaled(np.array([4.0, 40, 4.5])) == pytest.approx([0.5, 0.5, 1 / (1 + 1 / np.e)])
    assert Selectivity(2, 1, 6, 3).at(AGES).max() == 1


def test_maximum_matches_the_printed_one():
    assert Selectivity(2, 0.75, 24, 5).maximum == pytest.approx(0.969, abs=5e-4)


@pytest.mark.parametrize("truth", [Selectivity(4, 1), Selectivity(3, 0.7, 24, 2.5)])
def test_exact_counts_give_back_the_curve(truth):
    expected = 5000 * np.exp(-0.12 * AGE)
    fitted = fit_selectivity(AGE, expected * truth.at(AGE), expected)
    assert (fitted.c50 is None) == (truth.c50 is None)
    assert fitted.at(AGES) == pytest.approx(truth.at(AGES), abs=1e-5)


def test_a_dome_is_recovered_from_a_sample_through_its_catch_curve():
    truth = Selectivity(3, 0.7, 26, 2)
    count = np.random.default_rng(2).poisson(4000 * np.exp(-0.12 * AGE) * truth.at(AGE)) * 1.0
    expected = regression(AGE[7:18], count[7:18]).expected(AGE)
    assert fit_selectivity(AGE, count, expected).at(AGE) == pytest.approx(truth.at(AGE), abs=0.08)


def test_noise_seldom_passes_for_a_dome():
    rng = np.random.default_rng(4)
    expected = 300 * np.exp(-0.15 * AGE)
    samples = rng.poisson(expected * Selectivity(4, 1).at(AGE), (20, len(AGE))) * 1.0
    assert sum(fit_selectivity(AGE, count, expected).c50 is not None for count in samples) <= 2
