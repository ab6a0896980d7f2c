"""`standardize`, against R, the `cpue` command and a project."""

import io

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.special import ndtri

from shark_calc import Report, SharkCalcError, standardize
from shark_calc.cli import main

CASES = {
    "hbll_north_dogfish_2010_2023": ("sets_hbll_north", "dogfish", "depth_class", 2010),
    "hbll_north_dogfish_all_years": ("sets_hbll_north", "dogfish", "depth_class", 0),
    "texas_all_sharks": ("sets_texas_bays", "all_sharks", "season", 0),
}


@pytest.fixture
def sets():
    rng, n = np.random.default_rng(1), 400
    frame = pd.DataFrame(
        {
            "year": rng.integers(2001, 2007, n),
            "area": rng.choice(["north", "south", "bay"], n),
            "trip": rng.integers(1, 25, n),
            "depth": rng.uniform(10, 90, n),
            "hooks": rng.integers(80, 200, n),
        },
        pd.RangeIndex(5000, 5000 + n),
    )
    rate = np.exp(frame["depth"] / 40 - 0.2 * (frame["year"] - 2001) + (frame["area"] == "bay"))
    rate *= rng.lognormal(0, 0.3, 25)[frame["trip"]]
    return frame.assign(sharks=rng.poisson(rate * frame["hooks"] / 300))


@pytest.mark.filterwarnings("ignore:Survey. Every set is positive")
@pytest.mark.parametrize("positive", ["lognormal", "poisson"])
@pytest.mark.parametrize("case", CASES)
def test_real_surveys_match_r(shared_data, case, positive):
    file, catch, third, first_year = CASES[case]
    real = pd.read_csv(shared_data / f"{file}.csv").query(f"year >= {first_year}")
    r = pd.read_csv(shared_data / "ref_cpue_fixed_index.csv").query("case == @case")
    options = {"positive": positive, "select": False, "bias_correction": False}
    yearly = standardize(real, catch, "hooks", ["area", third], **options).yearly
    assert yearly["n_positive"].tolist() == r["n_positive"].tolist()
    np.testing.assert_allclose(100 * yearly["index"], r[f"index_{positive}_plain"], atol=1e-6)


def test_it_gives_what_the_command_prints(sets, tmp_path, capsys):
    sets.to_csv(tmp_path / "sets.csv", index=False)
    options = "--catch sharks --effort hooks --factors area,depth:continuous,trip:random"
    with pytest.raises(SystemExit):
        main(["cpue", str(tmp_path / "sets.csv"), *options.split()])
    printed, messages = capsys.readouterr()
    table = pd.read_csv(io.StringIO(printed))
    # The command's limits use the normal quantile itself, and a project's 1.96.
    same = {"covariates": "depth", "random_factors": "trip", "limit_multiplier": ndtri(0.975)}
    survey = standardize(sets, "sharks", "hooks", "area", **same)
    pd.testing.assert_frame_equal(survey.yearly[[*table]], table, rtol=1e-7, atol=0)
    assert f"lognormal part: {survey.terms['lognormal']}" in " ".join(messages.split())


@pytest.mark.filterwarnings("ignore:.*is estimated as zero")
def test_it_gives_a_projects_index_to_the_last_bit(sets, tmp_path):
    sets.loc[sets["year"] == 2003, "sharks"] = 0
    sets.to_csv(tmp_path / "sets.csv", index=False)
    common = {"effort": "hooks", "factors": ["area"], "covariates": ["depth"]}
    more = {"interactions": [["year", "area"]]}
    table = {"file": "sets.csv", "source": "simulated"}
    surveys = {"Survey": {"sets": table, "catch": "sharks", **common, **more}}
    content = {"format": 1, "stock": {"name": "x"}, "standardization": {"surveys": surveys}}
    (tmp_path / "assessment.yml").write_text(yaml.safe_dump(content))
    with pytest.warns(UserWarning, match="No set is positive in 2003"):
        survey = standardize(sets, "sharks", **common, **more)
    expected = Report.open(tmp_path).output("indices").frames["indices"]
    pd.testing.assert_frame_equal(survey.index, expected, check_exact=True)
    assert 2003 in set(survey.yearly["year"]) - set(survey.index["year"])


def test_sets_that_are_left_out_are_named_by_their_labels(sets):
    sets = sets.astype({"sharks": "Int64", "area": "category"})
    sets.loc[[5003, 5107], "sharks"] = pd.NA
    before = sets.copy()
    with pytest.warns(UserWarning, match=r"2 of 400 sets .* Rows: 5003, 5107\.") as caught:
        survey = standardize(sets, "sharks", "hooks", ["area"])
    assert (caught[0].filename, survey.warnings) == (__file__, (str(caught[0].message),))
    assert survey.index.equals(standardize(sets.dropna(), "sharks", "hooks", ["area"]).index)
    assert sets.equals(before)


def test_a_measurement_among_the_factors_is_warned_of(sets):
    with pytest.warns(UserWarning, match=r"depth is taken as a factor of 9 levels.*covariates="):
        standardize(sets.assign(depth=sets["depth"].round(-1) + 0.5), "sharks", "hooks", ["depth"])


def test_the_remedy_for_a_stray_level_works(sets):
    sets.loc[5003, "area"] = "North"
    with pytest.raises(SharkCalcError, match=r'^sets, row 5003, column "area"') as refusal:
        standardize(sets, "sharks", "hooks", ["area"])
    assert 'pass as_written=["area"].' in str(refusal.value)
    with pytest.warns(UserWarning):
        standardize(sets, "sharks", "hooks", ["area"], as_written=["area"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"catch": "shark"}, 'sets, column "shark": this column is missing.\nDid you mean'),
        ({"catch": ["sharks"]}, "catch: ['sharks'] is not a column's name"),
        ({"effort": pd.Series([1, 2])}, "effort: these are values."),
        ({"positive": "gamma"}, 'positive: "gamma" is not a known choice.'),
        ({"name": "a/b"}, "name: 'a/b' cannot name an index."),
        ({"factors": "trip", "random_factors": "trip"}, 'standardize: "trip" is both fixed and'),
        ({"interaction": []}, 'interaction: "interaction" is not a known setting.\nDid you'),
        ({"lengths": {}}, "lengths: this setting is for a project only."),
    ],
)
def test_a_bad_argument_is_named(sets, arguments, words):
    with pytest.raises(SharkCalcError) as refusal:
        standardize(sets, **{"catch": "sharks", "effort": "hooks", **arguments})
    assert words in str(refusal.value)


def test_it_shows_itself_and_leaves_the_callers_style_alone(sets):
    survey = standardize(sets, "sharks", "hooks", ["area"], name="<Bay> & sound")
    html = survey._repr_html_()
    assert "&lt;Bay&gt; &amp; sound" in html and "<Bay>" not in html
    assert "Proportion positive: " in html and "<img " in html
    with mpl.rc_context({"font.size": 17}):
        (axes,) = survey.plot().figure.axes
        assert mpl.rcParams["font.size"] == 17
    assert axes.lines[0].get_ydata().tolist() == survey.yearly["index"].tolist()
    assert {*survey.plot("presence").data["part"]} == {"binomial"}
    assert {*survey.plot("positive").data["part"]} == {"lognormal"}
    with pytest.raises(SharkCalcError, match='Did you mean "presence"'):
        survey.plot("present")


def test_a_commented_row_is_left_out_as_a_files_is():
    text = "set,year,hooks,sharks\n" + "".join(
        f"B{n},{2001 + n % 2},10,{catch}\n" for n, catch in enumerate([0, 0, 2, 4, 0, 0, 8, 1])
    )
    plain = standardize(pd.read_csv(io.StringIO(text)), "sharks", "hooks")
    marked = pd.read_csv(io.StringIO(text + "# B8,2002,10,900\n"))
    with pytest.warns(UserWarning, match="sets: row 8 is left out, as commented out"):
        pd.testing.assert_frame_equal(standardize(marked, "sharks", "hooks").index, plain.index)


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ({"covariates": ["area"]}, "make it a factor"),
        ({"effort": None}, r"assign\(effort=1\)"),
        ({"catch": ["sharks", "trip"]}, "Name one"),
        ({"family": "poisson"}, 'positive="poisson"'),
        ({"interactions": ["year:area"]}, r"Write it as \[a, b\]"),
    ],
)
def test_a_likely_first_try_gets_its_remedy(sets, arguments, remedy):
    with pytest.raises(SharkCalcError, match=remedy):
        standardize(sets, **{"catch": "sharks", "effort": "hooks"} | arguments)


def test_the_limits_are_named_by_their_level(sets):
    survey = standardize(sets, "sharks", "hooks", limit_multiplier=ndtri(0.9))
    assert "80% limits: Lower" in survey.summary().data
    assert "80% limits" in survey.plot().figure.axes[0].get_legend_handles_labels()[1]
