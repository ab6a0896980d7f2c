"""Files of specimens read as laboratories write them, or say what setting they need."""

import re
from pathlib import Path

import pandas as pd
import pytest

from shark_calc.inputs.project import open_project
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table


def is_as_in_r(found):
    return (round(found.a50, 3), round(found.linf, 2), found.warnings) == (11.148, 248.67, "")


@pytest.mark.parametrize(
    "words",
    [
        (0, 1),
        ("0.0", "1.0"),
        ("Immature", "MATURE"),
        ("juvenile", "adult"),
        ("no", "Yes"),
        ("FALSE", "TRUE"),
    ],
)
def test_maturity_in_words(assess, fish, words):
    assert is_as_in_r(assess(fish.assign(mature=[words[is_mature] for is_mature in fish.mature])))


@pytest.mark.parametrize(
    ("header", "per_cm"),
    [("FL (mm)", 10), ("fl_cm", 1), ("ForkLength", 1), ("Length in m", 0.01), ("FL.in", 1 / 2.54)],
)
def test_usual_headers_and_their_units(assess, fish, header, per_cm):
    fish["length"] *= per_cm
    assert is_as_in_r(assess(fish.set_axis(["Gender", header, "Age (yr)", "Maturity"], axis=1)))


@pytest.mark.parametrize("mark", ["NA", "U", "unknown", "?"])
def test_an_unknown_sex_is_no_value(assess, fish, mark):
    found = assess(pd.concat([fish, fish.head(3).assign(sex=mark)]))
    assert is_as_in_r(found)
    assert found.output.number("growth_n", key="both") == 43


def test_a_file_without_sex_asks_whether_all_are_female(assess, refusal, fish):
    pooled = assess(fish.drop(columns="sex"))
    assert round(pooled.a50, 3) == 11.148
    assert "`sex: female`" in pooled.warnings
    females = assess(fish.drop(columns="sex"), "sex: female")
    assert is_as_in_r(females)
    assert females.output.number("growth_n", key="female") == 40
    assert "the file gives each one's sex" in refusal(fish, "sex: male")


def test_sex_in_numbers_is_never_guessed(assess, refusal, fish):
    coded = pd.concat([fish.assign(sex=2), fish.assign(sex=1, length=fish.length * 0.8)])
    assert 'line 2, column "sex": the sex that is meant by "1", "2" is not' in refusal(coded)
    assert is_as_in_r(assess(coded, "codes: {female: 2, male: 1}"))
    assert "both female and male" in refusal(coded, "codes: {female: 2, male: [1, 2]}")


def test_stages_need_codes_and_then_one_is_not_mature(assess, refusal, fish):
    staged = fish.assign(mature=1 + 2 * fish.mature + fish.index % 2)
    assert 'meant by "1", "2", "3", "4" is not known' in refusal(staged)
    assert 'meant by "1"' in refusal(staged, "codes: {immature: 2, mature: [3, 4]}")
    assert is_as_in_r(assess(staged, "codes: {immature: [1, 2], mature: [3, 4]}"))


def test_a_spare_column_of_unknown_stages_is_warned_of(assess, fish):
    found = assess(fish.assign(Maturity=fish.mature + 1).drop(columns="mature"))
    assert (found.a50, round(found.linf, 2)) == (11, 248.67)
    assert re.search(r'column "Maturity": .*"1", "2".* this column is not used', found.warnings)


def test_a_likely_column_is_not_dropped_in_silence(assess, fish):
    fish = fish.rename(columns={"mature": "Uterus stage"})
    assert '`columns: {mature: "Uterus stage"}`' in assess(fish).warnings
    assert is_as_in_r(assess(fish, 'columns: {mature: "Uterus stage"}'))
    assert assess(fish, 'ignore: ["Uterus stage"]').warnings == ""


def test_an_empty_column_is_warned_of(assess, fish):
    assert 'the column "mature" has no values' in assess(fish.assign(mature="NA")).warnings


def test_ages_in_months_are_not_taken_for_years(refusal, fish):
    months = fish.drop(columns="mature").rename(columns={"age": "Age (months)"})
    assert "no column was found for age or maturity" in refusal(months)


def test_age_and_maturity_need_no_length(assess, fish):
    found = assess(fish.drop(columns="length"))
    assert (round(found.a50, 3), found.linf, found.warnings) == (11.148, None, "")


def test_two_lengths_need_a_choice_and_a_measure(assess, refusal, fish):
    both = fish.rename(columns={"length": "TL"}).assign(FL=fish.length * 0.8)
    assert "could be the length: TL, FL" in refusal(both)
    assert "seems to hold total lengths" in assess(both, "columns: {length: TL}").warnings
    assert is_as_in_r(assess(both, "columns: {length: TL}", "lengths: {growth: total}"))


def test_one_species_of_several_can_be_kept(assess, refusal, fish):
    mixed = pd.concat([fish.assign(Species="A"), fish.assign(Species="B", age=fish.age / 2)])
    assert '`where: {"Species": "A"}`' in assess(mixed).warnings
    assert is_as_in_r(assess(mixed, 'where: {"Species": "A"}'))
    assert 'asks for "C", which no row has' in refusal(mixed, "where: {species: C}")


def test_a_code_for_no_value_holds_in_its_own_column(assess, refusal, fish):
    fish.loc[[2, 9, 15], "age"] = 99
    assert re.search(r"line 4, .* 99 is far above .*\(also lines 11, 17\)", refusal(fish))
    found = assess(fish, "no_value: {age: [99]}")
    assert (round(found.a50, 3), round(found.linf, 2)) == (11.407, 249.20)  # R, without the three.
    assert found.output.number("maturity_at_length_n", key="female") == 40  # One is 99 cm long.
    assert "`no_value: {age: [...]}`" in refusal(fish.replace({"age": {99: -1}}))


def test_fish_for_an_age_length_key_keep_their_unit(tmp_path):
    (tmp_path / "aged.csv").write_text("sex,FL (mm),age\n1,2400,20\n")
    table = Table(file="aged.csv", source="invented", columns={"length": "FL (mm)"})
    assert read_table(tmp_path, table.of_kind("specimens")).to_numpy().tolist() == [[2400, 20]]


def test_the_settings_in_the_manual_are_valid(make_project):
    page = (Path(__file__).parents[2] / "docs/methods/biology.md").read_text("utf-8")
    project = open_project(make_project(re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)[0]))
    assert project.sections["life_history"].specimens.no_value == {"age": ["99"], "sex": ["0"]}


def test_the_sandbar_records_as_they_were_saved(assess, shared_data):
    saved = (shared_data / "fish_sandbar_maturity.csv").read_text()
    found = assess(saved, linf=181, k=0.12, t0=-3.09)
    in_r = pd.read_csv(shared_data / "ref_maturity.csv").iloc[0]
    assert found.output.number("length_50_mature", key="female") == pytest.approx(in_r["x50"])
    assert found.warnings == ""
