"""A shark of impossible size or age is refused, and a doubtful one is warned of."""

import pandas as pd
import pytest

WEIGHT = {"weight_a": 5.5e-6, "weight_b": 3}
DOGFISH = {"linf": 100, "k": 0.1, "t0": -3}


def test_lengths_in_mm_are_refused_until_the_unit_is_named(assess, refusal, fish):
    fish["length"] *= 10
    message = refusal(fish, **WEIGHT)
    assert 'line 19, column "length": no shark has lengths of up to 2,340 cm' in message
    assert "`length_unit: mm`" in message
    found = assess(fish, "length_unit: mm", **WEIGHT)
    assert (round(found.linf, 1), found.warnings) == (248.7, "")
    assert round(float(found.output.state.weight_at(0)), 2) == 0.92


def test_lengths_in_metres_are_refused(refusal, fish):
    assert "`length_unit: m`" in refusal(fish.assign(length=fish.length / 100))


def test_a_dogfish_in_mm_is_caught_by_what_is_stated(assess, refusal, fish):
    fish["length"] *= 4
    assert "do not suit the stated linf of 100 cm" in refusal(fish, **DOGFISH)
    assert "the stated length_50_mature of 75" in refusal(fish, length_50_mature=75)
    assert "only the very largest sharks" in assess(fish).warnings
    assert assess(fish, "length_unit: cm").warnings == ""
    assert assess(fish, "length_unit: mm", **DOGFISH).linf == pytest.approx(0.4 * 248.67, abs=0.01)


def test_a_pup_betrays_lengths_in_mm(assess, refusal, fish):
    assert "354 cm long in its first year" in refusal(fish.assign(length=fish.length * 6))
    assert "a pup would be 393 cm long" in refusal(linf=1000, k=0.1, t0=-5)
    assert "only the very largest sharks" in assess(linf=1000, k=0.1, t0=-3).warnings
    assert "not in mm" in assess(linf=700, k=0.2, t0=-2).warnings


def test_a_lone_999_is_a_code_and_a_stray_length_is_named(assess, refusal, fish):
    assert "`no_value: {length: [999]}`" in refusal(fish.replace({"length": {149: 999}}))
    assert "14.9 cm at age 6" in assess(fish.replace({"length": {149: 14.9}})).warnings


def test_an_age_a_little_above_the_maximum_is_only_warned_of(assess, fish):
    found = assess(fish, maximum_age=22)
    assert round(found.a50, 3) == 11.148
    assert 'line 40, column "age": ages of up to 23 are above' in found.warnings


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        (DOGFISH | {"linf": 2487}, "if this one is in mm, write 248.7"),
        (DOGFISH | {"linf": 2.5}, "if this one is in m, write 250"),
        ({"length_at_birth": 650}, "if this one is in mm, write 65"),
        ({"length_50_mature": 2260}, "if this one is in mm, write 226"),
        (DOGFISH | WEIGHT | {"weight_a": 5.5e-3}, "100 cm would weigh 5,500 kg"),
        (DOGFISH | WEIGHT | {"weight_a": 5.5e-9}, "100 cm would weigh 0.0055 kg"),
    ],
)
def test_impossible_stated_sizes_are_refused(refusal, stated, message):
    assert message in refusal(**stated)


def test_a_whale_shark_and_a_lanternshark_are_possible(assess):
    assert assess(linf=1800, k=0.03, t0=-1.5, **WEIGHT).linf == 1800
    assert assess(linf=22, k=0.2, t0=-1.6, length_at_birth=6, **WEIGHT).warnings == ""


@pytest.mark.parametrize(
    ("row", "remedy"),
    [
        ("length_50_mature,700,mm", "Write 70 and cm."),
        ("reproductive_cycle,24,months", "Write 2 and years."),
        ("weight_a,0.01,g", "Write 1e-05 and kg."),
        ("natural_mortality,0.01,per month", "Write 0.12 and per year."),
    ],
)
def test_a_column_of_units_is_heeded(make_project, cli, row, remedy):
    table = f"parameter,value,unit\nmaximum_age,30,years\n{row}\n"
    settings = "life_history: {parameters: {file: life.csv, source: invented}}\n"
    status, printed = cli("validate", make_project(settings, {"life.csv": table}))
    assert (status, remedy in printed) == (2, True), printed


def test_the_specimens_column_of_units_is_heeded(assess, refusal, fish):
    fish["unit"] = ["in", "mm"] * 20
    fish["length"] *= [1 / 2.54, 10] * 20
    assert assess(fish).linf == pytest.approx(248.67, abs=0.01)
    fish.loc[3, "unit"] = "ft"
    assert 'line 5, column "unit": this is no unit of length' in refusal(fish)


def test_weights_by_age_in_grams_are_refused(refusal):
    by_age = pd.DataFrame({"age": [0, 1, 2], "weight": [920, 2000, 4000]})
    assert "no shark weighs 920 kg at age 0" in refusal(by_age=by_age)
