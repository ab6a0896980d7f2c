import numpy as np
import pandas as pd
import pytest

from shark_calc.biology.growth import VonBertalanffy
from shark_calc.biology.growth_fit import compare_growth, fit_growth
from shark_calc.biology.life_table import solve_life_tables
from shark_calc.biology.matrix import analyse_matrix
from shark_calc.biology.maturity_fit import compare_ogives, fit_ogive
from shark_calc.biology.mortality_schedules import fit_decline
from shark_calc.errors import AnalysisError

AGE = np.tile(np.arange(20.0), 2)
LENGTH = VonBertalanffy(250, 0.15, -2).length_at(AGE) + np.sin(np.arange(40))
MATURE, FEMALE = (AGE > 10) | (AGE == 8), np.arange(40) < 20
FITS = [
    (fit_growth, {"age": AGE, "length_cm": LENGTH}),
    (compare_growth, {"age": AGE, "length_cm": LENGTH, "female": FEMALE}),
    (fit_ogive, {"x": AGE, "mature": MATURE}),
    (compare_ogives, {"x": AGE, "mature": MATURE, "female": FEMALE}),
]
ARGUMENTS = [(fit, arrays, name) for fit, arrays in FITS for name in arrays]


def spoilt(values, value):
    return [*values[:3], value, *values[4:]]


@pytest.mark.parametrize(("fit", "arrays", "name"), ARGUMENTS)
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda values: spoilt(values, np.nan), r"{}\[3\] is missing or infinite \(1 of 40"),
        (lambda values: spoilt(values, np.inf), r"{}\[3\] is missing or infinite"),
        (lambda values: np.ma.array(values, mask=AGE == 3), r"{}\[3\] is missing"),
        (lambda values: spoilt(values, "old"), "{} holds values that are not numbers"),
        (lambda values: values[1:], "{} has 39"),
        (lambda values: values[:, None], r"{} has the shape \(40, 1\)"),
    ],
)
def test_a_fit_refuses_an_array_by_name(fit, arrays, name, spoil, message):
    with pytest.raises(AnalysisError, match=message.format(name)):
        fit(**arrays | {name: spoil(arrays[name])})


def test_ones_and_zeros_in_a_series_count_as_true_and_false():
    age, length = (pd.Series(values, index=np.arange(40)[::-1]) for values in (AGE, LENGTH))
    mature, female = pd.Series(MATURE.astype(int)), pd.Series(FEMALE.astype(int))
    assert fit_ogive(age, mature).estimates == fit_ogive(AGE, MATURE).estimates
    assert compare_ogives(age, mature, female) == compare_ogives(AGE, MATURE, FEMALE)
    assert compare_growth(age, length, female) == compare_growth(AGE, LENGTH, FEMALE)


def test_stages_of_maturity_are_refused():
    with pytest.raises(AnalysisError, match=r"mature\[8\] is 2"):
        fit_ogive(AGE, MATURE + 1)


@pytest.mark.parametrize(
    ("solve", "message"),
    [
        (lambda: fit_decline([0.3, np.nan, 0.1]), r"rates\[1\] is missing"),
        (lambda: fit_decline([]), "one age or none"),
        (lambda: analyse_matrix([[1, 4], [np.nan, 0]]), r"matrix\[1, 0\] is missing"),
        (lambda: analyse_matrix(np.ones((2, 3))), "square"),
        (lambda: solve_life_tables([[0.5, np.nan]], [[0, 3]], 1), r"survival\[0, 1\] is missing"),
        (lambda: solve_life_tables([[0.5, 0.5, 0.5]], [[0, 3]], 1), "the same tables and ages"),
    ],
)
def test_schedules_and_matrices_are_checked_too(solve, message):
    with pytest.raises(AnalysisError, match=message):
        solve()
