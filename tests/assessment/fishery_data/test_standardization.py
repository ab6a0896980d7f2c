import pytest

from shark_calc.exhibits import standardization

# Half the sets are positive in the first two years, and none in the third.
SETS = "year,hooks,sharks\n" + "".join(
    f"{year},10,{sharks}\n"
    for year, catches in {2001: (0, 0, 2, 8), 2002: (0, 0, 4, 1), 2003: (0, 0)}.items()
    for sharks in catches
)
REAL = """\
standardization:
  surveys:
    Bay: {sets: <sets>, catch: sharks, effort: hooks, positive: poisson}
"""
SIMULATED = """\
standardization:
  surveys:
    Bay:
      catch: sharks
      positive: poisson
      simulate:
        first_year: 1990
        sets: [400, 400]
        groups:
          sharks:
            {label: Pups, abundance: [4, 2], positive_share: 0.5, length_mean: 50, length_cv: 0.1}
"""
TABLE = "indices: {table: <indices>}\n"
INDICES = "year,series,index,cv\n2001,Logbook,3,0.2\n2002,Logbook,2,0.2\n"


def fitted_series(report):
    rows = report.output("indices").frames["indices"]
    return {name: group["index"].tolist() for name, group in rows.groupby("series")}


def test_a_simulated_survey_is_marked_and_feeds_no_model(assess):
    report = assess(SIMULATED + TABLE, indices=INDICES)
    assert not report.has("standardization")
    assert fitted_series(report) == {"Logbook": [3, 2]}
    for year, truth in {1990: 4, 1991: 2}.items():
        address = f"standardization_simulated/Bay/index/Bay {year}"
        error = 3 * report.number(f"{address}/cv")
        assert report.number(f"{address}/value") == pytest.approx(truth, rel=error)
    assert "Bay (simulated)" in standardization.index_figure(report, "Bay").alt
    assert "Pups (simulated)" in standardization.length_figure(report, "Bay").alt


def test_naming_real_sets_replaces_the_simulation(assess):
    named = "      sets: <sets>\n      lengths: <fish>\n      effort: hooks\n"
    report = assess(SIMULATED + named, sets=SETS, fish="year,length\n2001,50\n2001,50\n2002,60\n")
    assert not report.has("standardization_simulated")
    assert report.number("standardization/Bay/index/Bay 2001/value") == pytest.approx(0.25)
    assert standardization.index_figure(report, "Bay").alt.startswith("Bay: the index is highest")
    assert standardization.length_figure(report, "Bay").data["fish"].tolist() == [2, 1]


def test_the_index_joins_the_others_without_its_year_of_no_catch(assess):
    report = assess(REAL + TABLE, sets=SETS, indices=INDICES)
    assert fitted_series(report) == {"Bay": pytest.approx([0.25, 0.125]), "Logbook": [3, 2]}
    assert "No set is positive in 2003" in standardization.treatments(report)


def test_a_set_that_is_left_out_is_named_by_its_line(assess):
    for extra, line in (("2001,,3\n", 12), ("\n2001,,3\n", 13)):
        report = assess(REAL, sets=SETS + extra)
        assert f"Lines: {line}." in standardization.treatments(report)


def test_a_survey_can_be_kept_from_the_models(assess):
    apart = REAL.replace("poisson", "poisson, feeds_models: false")
    assert list(fitted_series(assess(apart + TABLE, sets=SETS, indices=INDICES))) == ["Logbook"]


def test_a_model_fitted_to_sets_equals_one_fitted_to_their_index(assess):
    model = """\
catch: {base: {table: <catch>}}
production: {base: {priors: {r: {distribution: lognormal, mean: 0.2, cv: 0.3}}}}
"""
    years = range(2001, 2007)
    catch = "year,catch\n" + "".join(f"{year},10\n" for year in years)
    sets = "year,hooks,sharks\n" + "".join(
        f"{year},{year - 1996},{sharks}\n" for year in years for sharks in (0, 2, 3, 8) * 3
    )
    direct = assess(model + REAL, catch=catch, sets=sets)
    index = direct.output("standardization", "Bay").frames["indices"].to_csv(index=False)
    address = "production/base/K//median"
    by_table = assess(model + TABLE, catch=catch, indices=index)
    assert by_table.number(address) == pytest.approx(direct.number(address))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (REAL.replace("hooks", "hook"), 'column "hook": this column is missing'),
        (REAL.replace("sets: <sets>, ", ""), "there are no set records"),
        (REAL.replace("}", ", interactions: [[year, area]]}"), '"area" interacts but is not a'),
        (SIMULATED.replace("[4, 2]", "[4]"), "1 abundances for 2 years"),
        (REAL.replace("Bay", "Logbook") + TABLE, "both in the table and standardized"),
    ],
    ids=["column", "no records", "interaction", "abundances", "clashing names"],
)
def test_faulty_settings_are_refused(refusal, settings, message):
    assert message in refusal(settings, sets=SETS, indices=INDICES)
