"""A stated value that the others contradict is used, with a warning."""

import pandas as pd
import pytest

from shark_calc.errors import SharkCalcError

GROWTH = {"linf": 250, "k": 0.1, "t0": -3}


def test_an_age_at_maturity_against_the_length_and_growth(assess):
    found = assess(age_50_mature=4, length_50_mature=200, **GROWTH)
    assert found.a50 == 4
    assert "the growth curve give 13.09" in found.warnings  # 10 ln 5 - 3
    assert assess(age_50_mature=12, length_50_mature=200, **GROWTH).warnings == ""


@pytest.mark.parametrize(
    ("stated", "warning"),
    [
        ({"oldest_observed_age": 35}, "oldest_observed_age (35) is above maximum_age (30)"),
        ({"largest_length": 400}, "largest_length (400) is far above linf (250)"),
        ({"length_at_birth": 20}, "length_at_birth is 20 cm, but the growth curve gives 64.8"),
        ({"smallest_pup_length": 70, "largest_pup_length": 60}, "smallest_pup_length (70) is"),
        ({"age_50_mature": 5, "age_95_mature": 20}, "27% of newborn"),  # 1 / (1 + 19^(1/3))
        ({"k": 0.01}, "reaches only 70.3 cm"),
        ({"natural_mortality": 0.9}, "not a survival"),
        ({"age_50_mature": None, "length_50_mature": 245, "length_95_mature": 249}, "age 36.1"),
    ],
)
def test_other_contradictions(assess, stated, warning):
    assert warning in assess(**GROWTH | stated).warnings


def test_maturity_before_birth_is_refused(assess):
    with pytest.raises(SharkCalcError, match="below the growth curve's length at birth"):
        assess(age_50_mature=None, length_50_mature=50, **GROWTH)


def test_a_table_by_age_against_the_parameters(assess):
    by_age = pd.DataFrame({"age": range(41), "natural_mortality": 0.2, "weight": 1.0})
    by_age["proportion_mature"] = (by_age["age"] > 20).astype(float)
    by_age["fecundity"] = by_age["proportion_mature"] * 2
    found = assess(by_age=by_age, pup_survival=0.5, weight_a=5e-6, weight_b=3, **GROWTH)
    for warning in (
        "ends at 40, but maximum_age is 30, so its older rows are not used",
        "age_50_mature = 20.5, in place of 11",
        "litter_size = 4, in place of 8",
        "a survival of 0.82, but the stated pup_survival of 0.5 is used",
        "gives 1 kg at age 40",
    ):
        assert warning in found.warnings


def test_the_sandbar_table_by_age_draws_no_warning(assess, shared_data):
    unstated = dict.fromkeys(("maximum_age", "litter_size", "age_50_mature", "natural_mortality"))
    saved = (shared_data / "sandbar_ss3_life_history.csv").read_text()
    assert assess(by_age=saved, **unstated).warnings == ""
