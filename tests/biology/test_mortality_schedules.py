from dataclasses import replace

import numpy as np
import pytest

from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.biology.mortality_schedules import Traits, average, estimates, fit_decline
from shark_calc.errors import AnalysisError

GULF = Traits(5.7, 12.5, 12.5, VonBertalanffy(141.6, 0.24, -2.18), LengthWeight(1e-5, 3.0549), 20)
AGE = np.arange(16.0)


def test_the_printed_row_for_five_year_old_gulf_blacktip():
    survival = {name: round(np.exp(-m[5]), 2) for name, m in estimates(GULF, AGE).items()}
    assert survival == {
        "peterson_wroblewski_wet": 0.85,
        "peterson_wroblewski_dry": 0.80,
        "hoenig": 0.71,
        "pauly": 0.68,
        "chen_watanabe": 0.75,
        "jensen_maturity": 0.75,
        "jensen_growth": 0.70,
        "rikhter_efanov": 0.76,
        "lorenzen_weight": 0.84,
        "lorenzen_length": 0.84,
    }


def test_ages_alone_support_three_estimators():
    assert set(estimates(Traits(5.7, 12.5, 12.5), AGE)) == {
        "hoenig",
        "jensen_maturity",
        "rikhter_efanov",
    }


def test_the_printed_average_and_curve():
    mean = average(GULF, AGE, plateau=False)
    assert np.exp(-mean[[0, 4, 13]]).round(2).tolist() == [0.70, 0.76, 0.78]
    assert np.exp(-fit_decline(mean)([0, 4, 13])).round(2).tolist() == [0.70, 0.73, 0.79]


def test_the_curve_recovers_an_exact_decline():
    curve = fit_decline(0.3 * np.exp(-0.07 * AGE))
    assert (curve.at_birth, curve.decline) == pytest.approx((0.3, 0.07))


def test_length_at_birth_changes_age_zero_only():
    assert replace(GULF, length_at_birth_cm=50).sizes(AGE[:2])["length"].round().tolist() == [
        50,
        76,
    ]


def test_an_estimator_with_no_positive_rate_is_left_out():
    assert set(estimates(GULF, AGE)) - set(estimates(replace(GULF, age_at_maturity=25), AGE)) == {
        "rikhter_efanov"
    }


def test_a_curve_that_gives_pups_no_length_is_refused():
    with pytest.raises(AnalysisError, match="t0 = 0"):
        estimates(replace(GULF, growth=VonBertalanffy(141.6, 0.24, 0.0)), AGE)
