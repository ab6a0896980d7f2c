import numpy as np
import pytest

from shark_calc.fisheries.size import AgeLengthKey, length_class

KEY = AgeLengthKey.from_aged_fish(
    length=np.array([51.0, 52, 55, 59, 70, 78]), age=np.array([0, 0.9, 0, 1.4, 1, 2]), width=10
)


def test_a_boundary_opens_its_class():
    assert list(length_class(np.array([0.29, 0.3]), 0.1)) == [2, 3]


def test_key_worked_out():
    lengths = np.array([50.0] * 8 + [75.0] * 4)
    assert KEY.age_frequency(lengths) == pytest.approx([6, 2 + 2, 2])
    assert KEY.uncovered(lengths) == 0


def test_fish_outside_the_key_borrow_and_are_counted():
    lengths = np.array([65.0, 120])
    assert KEY.age_frequency(lengths) == pytest.approx([0.375, 0.375 + 0.5, 0.25 + 0.5])
    assert KEY.uncovered(lengths) == 2


def test_a_length_stratified_key_recovers_the_age_composition():
    rng = np.random.default_rng(5)
    age = rng.geometric(0.3, 40_000) - 1.0
    length = 200 * (1 - np.exp(-0.15 * (age + 2))) * rng.normal(1, 0.05, len(age))
    classes = length_class(length, 5)
    aged = np.concatenate([np.flatnonzero(classes == k)[:150] for k in np.unique(classes)])
    estimate = AgeLengthKey.from_aged_fish(length[aged], age[aged], 5).age_frequency(length)
    assert estimate[:8] / len(age) == pytest.approx(0.3 * 0.7 ** np.arange(8), abs=0.012)
