import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc.assessment.analyses.indices.index_warnings import index_warnings
from shark_calc.exhibits import fisheries

TABLE = "indices: {table: <indices>}"
HEADER = "year,series,index,cv\n"
SOUND = pd.DataFrame(
    {
        "year": range(2000, 2007),
        "series": "A",
        "index": [5.0, 4, 4.5, 3, 2, 2.5, 1],
        "cv": [0.3, 0.2, 0.25, 0.3, 0.2, 0.35, 0.3],
    }
)


def test_trends_limits_and_scale_match_independent_arithmetic(assess):
    other = "2005,B,10,0.2\n2006,B,30,0.2\n2007,B,80,0.2\n"
    sections = "indices: {table: <indices>, periods: {A: [[2002, 2005]]}}"
    report = assess(sections, indices=SOUND.to_csv(index=False) + other)
    line = stats.linregress(SOUND["year"][2:6], SOUND["index"][2:6])
    assert report.number("index_trends/base/p_value/A 2002-2005/value") == pytest.approx(
        line.pvalue
    )
    assert report.number("index_trends/base/decline/A 2000-2006/value") == pytest.approx(0.8)
    rows = report.output("index_trends").frames["indices"]
    assert list(rows.query("series == 'B'")["scaled"]) == [0.5, 1.5, 4]
    limits = stats.lognorm(np.sqrt(np.log(1.09)), scale=5).interval(0.95)
    assert list(rows.loc[0, ["lower", "upper"]]) == pytest.approx(limits)
    assert fisheries.trend_sentence(report).endswith("fall in A; no clear trend in B.")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2000,A,1,0.2\n2000,A,2,0.2\n", "line 3"),
        ("2000,A,1,0.2\n2001,A,0,0.2\n", 'column "index"'),
        ("2000,A,1,0.2\n2001,A,1,0\n", 'column "cv"'),
        ("2000,A,1,0.2\n2001,A,1,\n", "no CV for 2001"),
        ("2000,A,1,0.2\n2001,A,,0.2\n", "a CV but no index"),
    ],
)
def test_a_faulty_index_is_refused(refusal, rows, words):
    message = refusal(TABLE, indices=HEADER + rows)
    assert "indices.csv" in message and words in message


def test_a_default_cv_fills_only_the_gaps_and_is_disclosed(assess):
    sections = "indices: {table: <indices>, default_cv: 0.4}"
    report = assess(sections, indices=HEADER + "2000,A,1,0.2\n2001,A,2,\n2002,A,,\n")
    assert list(report.output("indices").frames["indices"]["cv"]) == [0.2, 0.4]
    assert "stated default, 0.4" in fisheries.index_table(report).gt.as_raw_html()


@pytest.mark.parametrize(
    ("periods", "words"),
    [("{a: [[2000, 2003]]}", 'no index "a"'), ("{A: [[2005, 2009]]}", "2 value")],
)
def test_a_period_must_fit_a_series(refusal, periods, words):
    sections = f"indices: {{table: <indices>, periods: {periods}}}"
    assert words in refusal(sections, indices=SOUND.to_csv(index=False))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (SOUND.assign(cv=SOUND["index"] / 4 + 0.1), "standard errors would"),
        (SOUND.assign(cv=100 * SOUND["cv"]), "percentages"),
        (SOUND.assign(cv=SOUND["cv"] / 50), "variances"),
        (SOUND.assign(cv=[*SOUND["cv"][:6], 0.05]), "in 2006 is 0.05"),
        (SOUND.assign(index=[*SOUND["index"][:6], 1000]), "100-fold in 2006"),
        (SOUND.assign(index=1.0), "same value"),
        (SOUND[:1], "one value"),
        (pd.concat([SOUND, SOUND.assign(series="B", index=3 * SOUND["index"])]), "counts twice"),
    ],
)
def test_each_suspect_index_gets_its_own_warning(rows, words):
    (warning,) = index_warnings(rows)
    assert words in warning


def test_a_sound_index_gets_none():
    assert index_warnings(SOUND) == []


def test_set_records_alone_fill_the_index_table_and_figure(assess):
    rng = np.random.default_rng(1)
    year = np.repeat([2000, 2001, 2002, 2003], 300)
    sharks = (rng.random(len(year)) < 0.6) * rng.lognormal(-0.5 * (year - 2000), 0.3)
    sets = pd.DataFrame({"year": year, "sharks": sharks, "effort": 1}).to_csv(index=False)
    report = assess("standardization: {surveys: {bay: {sets: <sets>, catch: sharks}}}", sets=sets)
    shown = fisheries.index_table(report).data["bay: Index"]
    assert list(shown) == pytest.approx(0.6 * np.exp(0.045 - 0.5 * np.arange(4)), rel=0.2)
    assert list(fisheries.index_figure(report).data["index"]) == list(shown)
