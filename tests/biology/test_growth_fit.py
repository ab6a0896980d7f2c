import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from shark_calc.biology.growth import VonBertalanffy
from shark_calc.biology.growth_fit import compare_growth, fit_growth
from shark_calc.errors import AnalysisError

TRUTH = VonBertalanffy(250, 0.15, -2)
AGE = np.tile(np.arange(20.0), 4)


@pytest.mark.parametrize(
    "curve", [TRUTH, VonBertalanffy(349, 0.039, -7), VonBertalanffy(80, 1, -1)]
)
def test_it_recovers_an_exact_curve(curve):
    fit = fit_growth(AGE, curve.length_at(AGE)).curve
    assert (fit.linf_cm, fit.k, fit.t0) == pytest.approx((curve.linf_cm, curve.k, curve.t0))


def test_errors_and_the_test_between_sexes_are_calibrated():
    rng, female = np.random.default_rng(2), np.arange(80) < 40
    samples = TRUTH.length_at(AGE) + rng.normal(0, 8, (120, 80))
    fits = [fit_growth(AGE, lengths) for lengths in samples]
    for name in fits[0].estimates:
        spread = np.std([fit.estimates[name] for fit in fits])
        assert np.mean([fit.standard_errors[name] for fit in fits]) == pytest.approx(
            spread, rel=0.2
        )
    null = [compare_growth(AGE, lengths, female).chi_square for lengths in samples[:60]]
    assert np.mean(null) == pytest.approx(3, abs=1)
    assert compare_growth(AGE, samples[0] * (1 + 0.1 * female), female).p_value < 1e-4


@pytest.mark.parametrize(
    "length",
    [
        50 + AGE**2,
        50 + 3 * AGE,
        300 - TRUTH.length_at(AGE),
        90 + 0.5 * 0.8**AGE,
        90 - 40.0 * (AGE == 0),
    ],
)
def test_lengths_that_do_not_rise_to_a_limit_are_refused(length):
    with pytest.raises(AnalysisError, match="level off"):
        fit_growth(AGE, length)


def test_too_few_animals_are_refused():
    with pytest.raises(AnalysisError, match="4 aged animals"):
        fit_growth(AGE[:4], TRUTH.length_at(AGE[:4]))


def test_five_animals_of_three_ages_are_enough():
    age = np.array([6.0, 6, 10, 18, 18])
    assert fit_growth(age, TRUTH.length_at(age)).curve.k == pytest.approx(TRUTH.k)


def test_limits_and_the_test_between_sexes_match_scipy():
    length = TRUTH.length_at(AGE) + np.random.default_rng(3).normal(0, 8, AGE.size)
    female = np.arange(AGE.size) < 40

    def peer(rows):
        """With the length at age 7 as a parameter, so that its error needs no delta method."""

        def curve(age, at_seven, linf, k):
            return linf - (linf - at_seven) * np.exp(-k * (age - 7))

        best, covariance = optimize.curve_fit(curve, AGE[rows], length[rows], [180, 250, 0.15])
        squares = np.sum((curve(AGE[rows], *best) - length[rows]) ** 2)
        return stats.norm(best[0], covariance[0, 0] ** 0.5), squares

    at_seven, pooled = peer(slice(None))
    limits = np.ravel(fit_growth(AGE, length).limits(np.array([7.0])))
    assert limits == pytest.approx(at_seven.interval(0.95), rel=1e-6)
    statistic = AGE.size * np.log(pooled / (peer(female)[1] + peer(~female)[1]))
    assert compare_growth(AGE, length, female).p_value == pytest.approx(stats.chi2.sf(statistic, 3))


def test_it_matches_r_on_real_sharks(shared_data):
    references = pd.read_csv(shared_data / "ref_von_bertalanffy.csv")
    assert len(references) == 3
    for reference in references.to_dict("records"):
        length = reference["length"]
        fish = pd.read_csv(shared_data / reference["file"]).dropna(subset=[length, "age"])
        fish = fish if reference["sex"] == "all" else fish[fish["sex"] == reference["sex"]]
        fit = fit_growth(fish["age"].to_numpy(float), fish[length].to_numpy(float))
        assert fit.n == reference["n"]
        assert fit.residual_sum_of_squares == pytest.approx(reference["rss"], rel=1e-7)
        residual_sd = (fit.residual_sum_of_squares / (fit.n - 3)) ** 0.5
        assert residual_sd == pytest.approx(reference["residual_sd"], rel=1e-7)
        assert fit.estimates["length_at_birth"] == pytest.approx(reference["l0"], rel=1e-5)
        for name in ("linf", "k", "t0"):
            assert fit.estimates[name] == pytest.approx(reference[name], rel=1e-5)
            assert fit.standard_errors[name] == pytest.approx(reference[f"{name}_se"], rel=1e-5)
