import numpy as np
import pytest
from scipy import optimize, stats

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


def least_deviance(count, expected, start):
    """By a general optimizer on the Poisson likelihood, with the curve that it finds."""
    age, saturated = np.arange(len(count)), np.sum(count * np.log(count) - count)

    def deviance(values):
        mean = expected * Selectivity(*values).at(age)
        return 2 * (saturated - np.sum(count * np.log(mean) - mean))

    best = optimize.minimize(deviance, start, method="Nelder-Mead", options={"fatol": 1e-7})
    return best.fun, Selectivity(*best.x)


@pytest.mark.parametrize(
    ("noise", "fall", "is_dome"),
    [(0, 15.8, True), (0, 15.88, False), (2, 14.8, True), (2, 14.88, False)],
)
def test_a_dome_is_kept_just_when_its_scaled_deviance_is_significant(noise, fall, is_dome):
    age = AGE[:14]
    expected = 900 * np.exp(-0.1 * age)
    mean = expected * Selectivity(2, 0.7, fall, 1.5).at(age)
    count = np.round(mean + noise * np.sqrt(mean) * (-1) ** age)
    flat, logistic = least_deviance(count, expected, [2, 0.7])
    domed, dome = least_deviance(count, expected, [2, 0.7, fall, 1.5])
    statistic = (flat - domed) / max(domed / (14 - 4), 1)
    assert 0 < (statistic / stats.chi2.isf(0.05, 2) - 1) * (1 if is_dome else -1) < 0.07
    fitted = fit_selectivity(age, count, expected)
    assert fitted.at(age) == pytest.approx((dome if is_dome else logistic).at(age), abs=1e-3)


@pytest.mark.parametrize(("ages", "is_dome"), [(4, False), (5, True)])
def test_a_dome_needs_more_ages_than_it_has_parameters(ages, is_dome):
    expected = np.full(ages, 1000.0)
    count = expected * Selectivity(0.5, 0.4, 3, 0.5).at(AGE[:ages])
    assert (fit_selectivity(AGE[:ages], count, expected).c50 is not None) == is_dome
