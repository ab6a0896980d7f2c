import numpy as np
import pandas as pd
import pytest

FROM_AGES = "selectivity: {curves: {net: {ages: <ages>}}}"
FROM_SAMPLE = "size: {samples: {s: {table: <fish>}}}\nselectivity: {curves: {net: {sample: s}}}"


def ages(counts):
    return "age,count\n" + "".join(f"{age},{count}\n" for age, count in enumerate(counts))


def test_measured_fish_give_back_their_gear_and_mortality(assess):
    rng = np.random.default_rng(6)
    age = rng.geometric(1 - np.exp(-0.2), 30_000) - 1
    age = age[rng.random(len(age)) < 1 / (1 + np.exp(-(age - 4) / 0.7))]
    length = 250 * (1 - np.exp(-0.1 * (age + 3))) * rng.normal(1, 0.04, len(age))
    read = np.where(rng.random(len(age)) < 0.3, age, np.nan)
    fish = pd.DataFrame({"year": 2000, "length": length.round(), "age": read})
    output = assess(FROM_SAMPLE, fish=fish.to_csv(index=False)).output("selectivity")
    assert output.number("Z", key="net") == pytest.approx(0.2, rel=0.05)
    truth = 1 / (1 + np.exp(-(np.arange(30) - 4) / 0.7))
    assert output.state["net"].at(np.arange(30.0)) == pytest.approx(truth, abs=0.06)
    assert not output.warnings


def test_the_default_catch_curve_is_that_of_miranda_and_bettoli(assess, shared_data):
    counts = (shared_data / "catch_curve_miranda_bettoli.csv").read_text()
    output = assess(FROM_AGES, ages=counts).output("selectivity")
    fit = output.frames["fit"]
    assert list(fit.loc[fit["fully_selected"], "age"]) == list(range(3, 11))
    assert np.exp(-output.number("Z", key="net")) == pytest.approx(0.580, abs=5e-4)


def test_a_sample_swollen_with_pups_is_warned_of(assess):
    counts = ages([400, 40, 30, 25, 18, 14, 10, 8, 6, 4, 3, 2, 1])
    undetermined, poor = assess(FROM_AGES, ages=counts).output("selectivity").warnings
    assert "rising limb" in undetermined and "of age 0 and there are 400" in poor


@pytest.mark.parametrize(
    ("options", "counts", "words"),
    [
        ("", [1, 2, 3, 4], "have no fish"),
        (", fully_selected: [0, 3], catch_curve: regression", [1, 2, 3, 4], "does not fall"),
        (", fully_selected: [0, 2]", [9, 6, 3, 1], "older than 2"),
        (", a50: 1, b: 1", [9, 6, 3, 1], "one source"),
    ],
)
def test_an_impossible_fit_is_refused(refusal, options, counts, words):
    assert words in refusal(FROM_AGES.replace("<ages>", "<ages>" + options), ages=ages(counts))


def test_a_sample_needs_ages(refusal):
    assert '"s" has no ages' in refusal(FROM_SAMPLE, fish="year,length\n2000,80\n")


def test_a_misspelt_or_shared_index_is_refused(refusal):
    sections = """
indices: {table: <indices>}
selectivity:
  curves:
    one: {a50: 1, b: 1, indices: [Survey, Survy]}
    two: {a50: 2, b: 1, indices: [Survey]}
"""
    message = refusal(sections, indices="year,series,index,cv\n2000,Survey,1,0.2\n")
    assert 'no index "Survy"' in message and 'also has the curve "one"' in message
