"""Only a usable fit replaces what is stated, and the report says which values it took."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from shark_calc.biology.maturity_fit import fit_ogive
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits import biology
from shark_calc.exhibits.biology.forms import forms_sentence

GROWTH = {"linf": 250, "k": 0.1, "t0": -3}


@pytest.fixture
def haphazard(fish):
    """Maturity that has nothing to do with age: R gives A50 = -56.3, and P = 0.75 for the slope."""
    return fish.assign(mature=(~fish.index.isin([1, 5, 9, 14, 18, 23, 27, 32, 37])).astype(int))


@pytest.fixture
def juveniles():
    """Growth that has hardly slowed, so that Linf is 893 cm with an SE of 1,382."""
    mean = np.repeat([73, 82, 92, 102, 111, 121, 130, 139, 148, 157], 2)
    columns = {"length": mean + np.tile([3, -3], 10), "age": np.repeat(range(1, 11), 2)}
    return pd.DataFrame({"sex": "F", **columns})


def told(found):
    """The report's prose, once its table and figure have been built."""
    assert ">nan" not in biology.parameter_table(found.report).gt.as_raw_html()
    figure = biology.growth_and_maturity_figure(found.report).figure
    assert all(axes.has_data() for axes in figure.axes)
    return forms_sentence(found.report)


def test_a_negative_age_at_maturity_leaves_the_stated_one(assess, haphazard):
    for section in ("", "use_fits: {maturity: always}"):
        found = assess(haphazard, section=section)
        assert (found.a50, round(found.linf, 2)) == (11, 248.67)
        assert "mature at age -56.3" in found.warnings
        assert "P = 0.75" in found.warnings
    prose = told(found)
    assert "The fit of maturity by age to females is not used" in prose
    assert "growth curve is the one fitted to females. Their maturity is as stated." in prose
    table = biology.parameter_table(found.report).data
    assert table.loc[table["Parameter"] == "Usable", "Females"].tolist() == ["No", "No"]


def test_with_nothing_stated_the_run_stops_and_says_why(assess, haphazard):
    with pytest.raises(SharkCalcError, match=r"(?s)Add age_50_mature.*mature at age -56\.3"):
        assess(haphazard, age_50_mature=None)


def test_an_asymptote_far_beyond_the_largest_fish_is_not_used(assess, juveniles):
    found = assess(juveniles)
    assert found.linf is None
    assert "Linf is not estimable, at 893 cm (SE 1,382)" in found.warnings
    assert "the assessment has none" in told(found)
    found = assess(juveniles, **GROWTH)
    assert found.linf == 250
    assert "growth curve is the stated one" in told(found)
    found = assess(juveniles, section="use_fits: {growth: always}")
    assert round(found.linf) == 893
    assert "is weak" in found.warnings


@pytest.mark.parametrize(
    ("mature", "reason"),
    [
        (lambda fish: fish.index >= 20, "do not overlap"),
        (lambda fish: 1 - fish.mature, "does not rise"),
        (lambda fish: fish.index.isin([8, 25, 39]), "outside a life of 30 years"),
    ],
)
def test_other_unusable_ogives(assess, fish, mature, reason):
    found = assess(fish.assign(mature=mature(fish)).drop(columns="length"))
    assert found.a50 == 11
    assert reason in found.warnings
    assert "Their maturity is as stated" in told(found)


def test_females_keep_what_is_stated_rather_than_the_fit_of_males(assess, fish, haphazard):
    mixed = pd.concat([haphazard, *[fish.assign(sex="M")] * 5])
    found = assess(mixed)
    assert found.a50 == 11
    assert "Their maturity is as stated" in told(found)
    assert "in_use" in {*biology.growth_and_maturity_figure(found.report).data["sex"]}
    found = assess(mixed, age_50_mature=None)
    assert found.a50 == found.output.number("maturity_at_age_x50", key="both")
    assert "The females take the fit of maturity at age for both sexes" in found.warnings
    assert "ogive by age fitted to all animals" in told(found)


def test_a_large_change_is_told_and_can_be_declined(assess, fish):
    found = assess(fish, age_50_mature=7)
    assert "age_50_mature = 11.15, which replaces the stated 7" in found.warnings
    found = assess(fish, section="use_fits: {maturity: never}", age_50_mature=7)
    assert (found.a50, found.warnings) == (7, "")
    assert "Their maturity is as stated" in told(found)


def test_an_ogive_by_length_needs_a_growth_curve(assess, fish):
    found = assess(fish.drop(columns="age"))
    assert found.a50 == 11
    assert "no growth curve turns it into ages" in found.warnings
    assert "ogive by length fitted to females" in told(assess(fish.drop(columns="age"), **GROWTH))
    found = assess(fish.drop(columns="age"), **GROWTH | {"linf": 180})
    assert (found.a50, "beyond the Linf of 180 cm" in found.warnings) == (11, True)


def test_the_slope_is_tested_by_the_likelihood_ratio(fish):
    peer = sm.Logit(fish.mature, sm.add_constant(fish.age)).fit(disp=False)
    fit = fit_ogive(fish.age.to_numpy(float), fish.mature.to_numpy(bool))
    assert fit.slope_p_value == pytest.approx(peer.llr_pvalue)
