import numpy as np
import pandas as pd
import pytest

SIZE = "size: {samples: {s: {table: <fish>}}}"
FISH = """year,length,age,lat,lon
2000,52,0,30,-80
2000,58,1.5,30,-80
2001,55,,31,-79
2001,71,2,,
2002,95,,,
2002,,,,
"""


def test_mean_lengths_match_r(assess, shared_data):
    records = (shared_data / "fish_hbll_north_dogfish.csv").read_text().replace("tl_cm", "length")
    means = assess(SIZE, fish=records).output("size", "s").frames["means"]
    reference = pd.read_csv(shared_data / "ref_hbll_north_mean_length.csv")
    np.testing.assert_allclose(means[["year", "n", "mean", "sd"]], reference, rtol=1e-7)


def test_a_sample_worked_out(assess):
    report = assess("size: {samples: {s: {table: <fish>, maturity_length: 71}}}", fish=FISH)
    assert report.number("size/s/length/2001/mean") == 63
    assert report.number("size/s/slope/length 2000-2002/value") == pytest.approx(20)
    assert report.number("size/s/share_below_maturity//value") == pytest.approx(3 / 5)
    lengths = report.output("size_lengths", "s").frames["lengths"]
    assert lengths.groupby("length")["count"].sum().to_dict() == {50: 3, 70: 1, 90: 1}
    assert list(report.output("size_positions", "s").frames["positions"]["count"]) == [2, 1]
    ages = report.output("size_ages", "s")
    assert list(ages.frames["ages"]["count"]) == [1.5, 1.5, 2]
    borrowed, left_out = ages.warnings
    assert borrowed.startswith("1 of 2 fish") and left_out.startswith("1 fish have no age")


def test_other_aged_fish_make_the_key_but_are_not_counted(assess):
    sections = "size: {samples: {s: {table: <fish>, aged_fish: <aged>}}}"
    aged = "sex,length,age\nF,52,0\nM,53,1\n,54,1\n"
    report = assess(sections, fish="year,length\n2000,51\n", aged=aged)
    counts = report.output("size_ages", "s").frames["ages"]["count"]
    assert list(counts) == pytest.approx([1 / 3, 2 / 3])


def test_weights_alone_give_only_means(assess):
    report = assess(SIZE, fish="year,weight,length\n2000,3,\n2000,5,\n")
    assert [name.analysis for name in report.assessment.keys] == ["size"]
    assert report.number("size/s/weight/2000/mean") == 4


@pytest.mark.parametrize("length", [1.1, 1100])
def test_a_length_in_another_unit_is_warned_of(assess, length):
    report = assess(SIZE, fish=f"year,length\n2000,100\n2000,120\n2000,{length}\n")
    (warning,) = report.output("size", "s").warnings
    assert f"such as {length}" in warning


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("year,fl_cm\n2000,80\n", "no fish has a size"),
        ("year,length,lat,lon\n2000,80,30,\n", "half of a position"),
        ("year,length,lat,lon\n2000,80,130,20\n", 'column "lat'),
    ],
)
def test_faulty_records_are_refused(refusal, rows, words):
    assert words in refusal(SIZE, fish=rows)


def test_an_age_that_is_a_code_is_named(assess):
    report = assess(SIZE, fish=FISH.replace("2001,71,2,", "2001,71,99,"))
    assert 'line 5, column "age": 99 is far above' in " ".join(report.assessment.warnings)


def test_a_mistyped_year_is_named(assess):
    report = assess(SIZE, fish=FISH.replace("2001,71,2,", "2101,71,2,"))
    assert 'line 5, column "year": 2101 is in 1 row' in " ".join(report.assessment.warnings)
