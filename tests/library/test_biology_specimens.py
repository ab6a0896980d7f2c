"""Growth and maturity from data frames: R's answers, and a file's checks in the caller's terms."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shark_calc.biology import fit_growth, fit_maturity
from shark_calc.errors import SharkCalcError

FISH = pd.read_csv(Path(__file__).parents[1] / "life_history" / "specimens.csv").rename(
    index=lambda row: f"tag{row}"
)
SEX = {"F": "female", "M": "male", "all": "both"}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def changed(column, value, row="tag7"):
    return FISH.assign(**{column: FISH[column].astype(object).mask(FISH.index == row, value)})


def test_growth_of_real_sharks_is_that_of_r(shared_data):
    fish = pd.read_csv(shared_data / "fish_blacktip_australia.csv")
    fit = fit_growth(fish, columns={"length": "stl_cm"})
    expected = pd.read_csv(shared_data / "ref_von_bertalanffy.csv", index_col="sex").rename(SEX)
    names = ["n", "linf", "linf_se", "k", "k_se", "t0", "t0_se"]
    found = fit.estimates.loc[["both", "female", "male"]]
    assert found[names].to_numpy() == pytest.approx(expected[names].to_numpy(), rel=1e-5)
    rss = expected["rss"]
    statistic = expected["n"]["both"] * np.log(rss["both"] / (rss["female"] + rss["male"]))
    assert fit.sex_tests.loc["curve", "chi_square"] == pytest.approx(statistic)
    assert fit.warnings == (
        "specimens: 373 of 475 records are left out, for want of age or length.",
    )


def test_maturity_of_real_sharks_is_that_of_r(shared_data):
    references = pd.read_csv(shared_data / "ref_maturity.csv").to_dict("records")
    assert len(references) == 5
    for reference in references:
        by = "age" if reference["predictor"] == "age" else "length"
        options = {"columns": {"length": "stl_cm"}} if reference["predictor"] == "stl_cm" else {}
        fit = fit_maturity(pd.read_csv(shared_data / reference["file"]), by=by, **options)
        found = fit.estimates.loc[SEX[reference["sex"]]]
        assert len(found) == 9
        for name, value in found.items():
            theirs = name.replace(f"{by}_", "x").replace("_mature", "")
            assert value == pytest.approx(reference[theirs], rel=1e-5)


def test_several_species_in_one_frame_are_warned_of(shared_data):
    fish = pd.read_csv(shared_data / "fish_texas_sharks.csv")
    with pytest.warns(UserWarning, match='add `where={"species": "Rhizoprionodon_terraenovae"}`'):
        fit = fit_maturity(fish, columns={"length": "fl_mm", "mature": "stage"})
    assert fit.specimens["length"].equals(fish["fl_mm"][fit.specimens.index].mul(0.1))


@pytest.mark.parametrize(
    ("fish", "options"),
    [
        (FISH, {}),
        (FISH.assign(length=FISH["length"] * 10).rename(columns={"length": "FL (mm)"}), {}),
        (FISH.assign(length=FISH["length"] / 100), {"length_unit": "m"}),
        (FISH.assign(mature=FISH["mature"] == 1), {}),
        (FISH.assign(mature=FISH["mature"] + 1), {"codes": {"immature": 1, "mature": [2, 3]}}),
        (FISH.drop(columns="sex"), {"sex": "female"}),
        (FISH.convert_dtypes(), {}),
        (pd.concat([FISH.assign(bay=1), FISH.assign(bay=2, age=3)]), {"where": {"bay": 1}}),
    ],
)
def test_each_way_to_write_the_records_gives_the_answer_of_r(fish, options):
    growth, ogive = fit_growth(fish, **options), fit_maturity(fish, by="age", **options)
    assert growth.estimates.loc["female", "linf"] == pytest.approx(248.67, abs=0.005)
    assert ogive.estimates.loc["female", "age_50_mature"] == pytest.approx(11.148, abs=0.0005)
    assert growth.warnings == ogive.warnings == ()


@pytest.mark.parametrize("missing", [np.nan, None, pd.NA, "", -99])
def test_a_missing_age_is_left_out_and_counted(missing):
    with pytest.warns(UserWarning, match="1 of 40 records are left out, for want of age.$") as got:
        fit = fit_growth(changed("age", missing), no_value={"age": -99})
    assert got[0].filename == __file__
    assert fit.estimates.equals(fit_growth(FISH.drop("tag7")).estimates)
    assert FISH.index.difference(fit.specimens.index).tolist() == ["tag7"]


def test_the_curve_is_the_estimates_within_its_limits():
    fit = fit_growth(FISH)
    linf, k, t0 = fit.estimates.loc["female", ["linf", "k", "t0"]]
    curve = fit.curves
    assert curve["fitted"].to_numpy() == pytest.approx(
        linf * (1 - np.exp(-k * (curve["age"] - t0)))
    )
    assert curve.eval("lower < fitted < upper").all()


def test_a_weak_fit_is_given_with_a_warning():
    age = np.arange(12.0)
    fish = pd.DataFrame({"age": age, "length": 60 + 9 * age - 0.1 * age**2 + 3 * (-1) ** age})
    with pytest.warns(UserWarning, match="growth for females is weak: Linf is not estimable"):
        fit_growth(fish, sex="female")


@pytest.mark.parametrize(
    ("fish", "options", "words"),
    [
        (changed("age", -1), {}, 'specimens, row tag7, column "age": -1 is not a valid age'),
        (changed("age", np.inf), {}, 'row tag7, column "age"'),
        (changed("age", "5+"), {}, '`no_value={"age": [...]}`'),
        (changed("age", 999), {}, "an age of 999 is far above that of any shark"),
        (changed("length", 0), {}, 'row tag7, column "length"'),
        (changed("sex", "X"), {}, '`codes={"female": [...], "male": [...]}`'),
        (FISH.assign(length=FISH["length"] * 10), {}, 'If they are in mm, add `length_unit="mm"`.'),
        (FISH.assign(age=np.nan), {}, "no record has both age and length"),
        (FISH.drop(columns="age"), {}, "no column was found for age"),
        (FISH.drop(columns="length"), {}, "no column was found for length"),
        (FISH.head(3), {}, "No fit of growth for females: there are 3 aged animals"),
        (FISH, {"length": "fl"}, 'write `columns={"length": "fl"}`'),
        (FISH, {"file": "fish.csv"}, "file: there is no such argument"),
        (FISH, {"length_unit": "ft"}, 'length_unit: "ft" is not a known choice'),
    ],
)
def test_bad_records_are_refused_in_the_callers_terms(fish, options, words):
    with pytest.raises(SharkCalcError) as caught:
        fit_growth(fish, **options)
    assert words in str(caught.value)
    assert not any(word in str(caught.value) for word in ("line ", "this table", ".yml"))


def test_an_unknown_predictor_is_refused():
    with pytest.raises(SharkCalcError, match='Write "length" or "age"'):
        fit_maturity(FISH, by="weight")
