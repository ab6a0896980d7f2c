import numpy as np
import pytest

from shark_calc.fisheries.effort import Development, derived_effort

YEARS = np.arange(2000, 2007)
REFERENCE = np.array([1.0, 2, 9, 9, 9, 4, 5])


def test_three_periods_worked_out():
    effort = derived_effort(YEARS, REFERENCE, 2.0, Development(2002, 2005, 0.1))
    assert effort == pytest.approx([0.1, 0.2, 2.2, 4.2, 6.2, 8, 10])


def test_rounding_applies_to_the_ratio_and_to_the_top_of_the_ramp():
    effort = derived_effort(YEARS, REFERENCE + 0.01, 2.04, Development(2002, 2005, 0.0), 1)
    assert effort[2:] == pytest.approx([2, 4, 6, 8.02, 10.02])


def test_growth_may_open_the_series():
    effort = derived_effort(YEARS, REFERENCE, 3.0, Development(2000, 2005, 0.1))
    assert effort == pytest.approx([2, 4, 6, 8, 10, 12, 15])
