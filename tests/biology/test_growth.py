import pytest

from shark_calc.biology.growth import LengthConversion, LengthWeight, VonBertalanffy
from shark_calc.errors import AnalysisError

FEMALE = VonBertalanffy(349, 0.039, -7.04)


def test_printed_ages_at_maturity():
    assert round(float(FEMALE.age_at(226))) == 20
    assert round(float(VonBertalanffy(373, 0.038, -6.28).age_at(224))) == 18


def test_growth_rate_is_the_slope_of_the_curve():
    rise = FEMALE.length_at(10.001) - FEMALE.length_at(9.999)
    assert FEMALE.growth_rate_at(10) == pytest.approx(rise / 0.002)


def test_printed_conversions():
    total_to_fork = LengthConversion(0.8396, -3.1902)
    assert total_to_fork.inverse.apply([235, 231, 226, 224]).round().tolist() == [
        284,
        279,
        273,
        271,
    ]
    assert total_to_fork.apply(100) == pytest.approx(80.7698)
    gulf_pup = VonBertalanffy(141.6, 0.24, -2.18).length_at(0)
    assert LengthWeight(1e-5, 3.0549).weight_kg(gulf_pup) == pytest.approx(2.398, abs=5e-4)


def test_a_length_beyond_the_curve_has_no_age():
    with pytest.raises(AnalysisError, match="same measure of length"):
        FEMALE.age_at(360)
