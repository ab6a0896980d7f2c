import math

import numpy as np
import pytest
from scipy.integrate import quad

from shark_calc.biology import mortality
from shark_calc.biology.growth import VonBertalanffy

DUSKY = VonBertalanffy(349, 0.039, -7.04)


@pytest.mark.parametrize(
    ("computed", "printed"),
    [
        (mortality.hoenig(40), 0.104),
        (mortality.pauly(419.5, 0.039, 20), 0.088),
        (mortality.jensen_maturity(20), 0.082),
        (mortality.jensen_growth(0.039), 0.059),
        (mortality.rikhter_efanov(20), 0.021),
        (mortality.peterson_wroblewski(7014.0), 0.210),
        (mortality.lorenzen_weight(7014.0), 0.248),
        (mortality.chen_watanabe_early(0.0, DUSKY), 0.162),
        (mortality.chen_watanabe_early(30.0, DUSKY), 0.051),
    ],
)
def test_values_printed_for_the_dusky_shark(computed, printed):
    assert computed == pytest.approx(printed, abs=5.01e-4)


def test_pauly_is_the_logarithmic_equation():
    log_m = -0.0066 - 0.279 * 2 + 0.6543 * -1 + 0.4634 * 1
    assert mortality.pauly(100, 0.1, 10) == pytest.approx(10**log_m)


def test_lorenzen_by_length_halves_when_length_doubles():
    assert mortality.lorenzen_length(np.array([50.0, 100.0]), 50, 0.4).tolist() == [0.4, 0.2]


def test_plateau_is_the_mean_of_the_early_curve():
    integral = quad(lambda age: mortality.chen_watanabe_early(age, DUSKY), 29.5, 51)[0]
    assert mortality.chen_watanabe_plateau(DUSKY, 29.5, 51) == pytest.approx(integral / 21.5)


def test_plateau_starts_after_the_year_of_senescence():
    assert mortality.senescence_age(DUSKY) == pytest.approx(29.54, abs=0.005)
    age = np.arange(52.0)
    rates, early = (
        mortality.chen_watanabe(age, DUSKY, 51),
        mortality.chen_watanabe_early(age, DUSKY),
    )
    assert rates[:31] == pytest.approx(early[:31])
    assert rates[31:] == pytest.approx(0.047, abs=5e-4)


def test_a_stock_that_dies_before_senescence_has_no_plateau():
    age = np.arange(21.0)
    expected = 0.039 / (1 - math.exp(-0.039 * 27.04))
    assert mortality.chen_watanabe(age, DUSKY, 20)[-1] == pytest.approx(expected)
