"""Mistyped levels and years, and models too large to fit, in every command that reads sets."""

import numpy as np
import pandas as pd
import pytest

SETTINGS = """\
standardization:
  surveys:
    Bay: {sets: {file: sets.csv, source: simulated}, catch: sharks, effort: hooks, %s}
"""


def simulated(count=1500, **levels):
    rng = np.random.default_rng(1)
    sets = pd.DataFrame({"year": 2010 + np.arange(count) * 10 // count, "hooks": 100})
    sets["sharks"] = rng.poisson(1.5, count)
    sets.loc[0, "sharks"] = 2
    levels = levels or {"area": ["inshore", "offshore", "north bay"]}
    return sets.assign(**{name: rng.choice(known, count) for name, known in levels.items()})


def mistyped(column, value, sets=None, rows=1):
    sets = (simulated() if sets is None else sets).astype({column: str})
    sets.loc[: rows - 1, column] = value
    return sets


@pytest.fixture
def cpue(tmp_path, cli):
    def run(sets, factors="area"):
        sets.to_csv(tmp_path / "sets.csv", index=False)
        columns = "--catch", "sharks", "--effort", "hooks", "--factors", factors
        status, printed = cli("cpue", tmp_path / "sets.csv", *columns)
        return status, " ".join(printed.split())

    return run


@pytest.fixture
def in_project(make_project, own_cache, cli):
    def run(command, sets, keys="factors: [area]", **files):
        files = {
            f"{name}.csv": t.to_csv(index=False) for name, t in {"sets": sets, **files}.items()
        }
        status, printed = cli(command, make_project(SETTINGS % keys, files))
        return status, " ".join(printed.split())

    return run


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "offshore") for typed in ("ofshore", "offshpre", "offhsore", "offshoree")),
        *((typed, "offshore") for typed in ("Offshore", "off shore", "off-shore", "offshore.")),
        *((typed, "north bay") for typed in ("North_Bay", "northbay", "noth bay")),
    ],
)
def test_a_mistyped_level_is_refused_with_its_line_and_its_twin(cpue, typed, meant):
    status, printed = cpue(mistyped("area", typed))
    assert status == 2
    assert f'line 2, column "area": "{typed}" (1 row) resembles "{meant}"' in printed


def test_a_spelling_that_changed_with_the_years_is_refused(cpue):
    sets = simulated()
    sets.loc[sets["year"] > 2014, "area"] = sets["area"].str.title()
    assert cpue(sets)[0] == 2


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("onshore", '"onshore" (1 row) resembles "inshore"'),
        ("ofshor", 'It resembles "offshore"'),
        ("river", '"river" is in only 1 of 1,500 rows, but as one of 4 levels it has 25%'),
    ],
)
def test_a_rare_level_that_may_be_meant_is_warned_of(cpue, typed, message):
    status, printed = cpue(mistyped("area", typed))
    assert (status, 'line 2, column "area"' in printed, message in printed) == (0, True, True)


@pytest.mark.parametrize(
    ("name", "typed", "status"),
    [("month", "13", 2), ("month", "66", 2), ("month", "06", 2), ("zone", "66", 0)],
)
def test_a_stray_number(cpue, name, typed, status):
    found, printed = cpue(mistyped(name, typed, simulated(**{name: range(1, 13)})), name)
    assert (found, f'line 2, column "{name}": "{typed}"' in printed) == (status, True)


@pytest.mark.parametrize(
    "levels",
    [
        ("Area 1", "Area 2"),
        ("Sector1", "Sector11"),
        ("Zone II", "Zone III"),
        ("AreaA", "AreaB"),
        ("north_east", "north_west"),
        ("NE", "NW"),
        ("June", "July"),
        ("1-11", "11-1"),
        ("<10", ">10"),
        ("-1", "1"),
    ],
)
def test_like_names_of_real_levels_pass(cpue, levels):
    status, printed = cpue(mistyped("area", levels[0], simulated(area=levels[1:]), rows=60))
    assert (status, 'column "area"' in printed) == (0, False)


def test_months_counted_from_zero_pass(cpue):
    assert "Warning" not in cpue(simulated(month=range(12)), "month")[1]


@pytest.mark.parametrize(
    ("file", "catch", "factors"),
    [
        ("sets_hbll_north.csv", "dogfish", "area,month,depth_class"),
        ("sets_texas_bays.csv", "all_sharks", "area,month,season"),
    ],
)
def test_real_surveys_raise_no_doubt(shared_data, cli, file, catch, factors):
    columns = "--catch", catch, "--effort", "hooks", "--factors", factors
    status, printed = cli("cpue", shared_data / file, *columns)
    assert (status, file in printed) == (0, False)


@pytest.mark.parametrize(
    ("year", "rows", "status"),
    [("2105", 1, 2), ("2105", 150, 2), ("1910", 1, 2), ("2001", 1, 0), ("2020", 1, 0)],
)
def test_a_year_apart_from_the_rest(cpue, year, rows, status):
    found, printed = cpue(mistyped("year", year, rows=rows))
    assert (found, f'line 2, column "year": {year} is in {rows} row' in printed) == (status, True)


def test_surveys_every_few_years_pass_and_an_old_one_is_not_refused(cpue):
    assert "Warning" not in cpue(simulated().eval("year = 1975 + 5 * (year - 2010)"))[1]
    assert cpue(mistyped("year", "1955", rows=150))[0] == 0


def test_what_is_right_as_written_passes_with_a_warning(cpue, in_project):
    sets = mistyped("year", "1910", mistyped("area", "ofshore", rows=2), rows=2)
    sets.loc[1, "sharks"] = 3
    for status, printed in (
        cpue(sets, "area:as-written,year:as-written"),
        in_project("validate", sets, "factors: [area], as_written: [area, year]"),
    ):
        assert (status, "resembles" in printed, "1910 is in" in printed) == (0, True, True)


@pytest.mark.parametrize("command", ["validate", "run"])
@pytest.mark.parametrize(
    ("sets", "message"),
    [
        (mistyped("area", "ofshore"), 'sets.csv, line 2, column "area": "ofshore"'),
        (mistyped("year", "2105"), 'sets.csv, line 2, column "year": 2105'),
    ],
    ids=["level", "year"],
)
def test_a_project_is_refused_before_any_fit(in_project, command, sets, message):
    status, printed = in_project(command, sets)
    assert (status, message in printed) == (2, True), printed


@pytest.mark.parametrize(
    ("sets", "message"),
    [
        (simulated().assign(sharks=0), "No complete set has a catch above zero"),
        (simulated(10).assign(sharks=1), "The 10 positive sets are too few"),
    ],
    ids=["no catch", "too few"],
)
def test_validate_refuses_records_that_cannot_be_fitted(in_project, sets, message):
    status, printed = in_project("validate", sets)
    assert (status, message in printed) == (2, True), printed


def test_the_years_of_lengths(in_project):
    keys = "lengths: {file: fish.csv, source: simulated}"
    fish = simulated()[["year"]].assign(length=80)
    status, printed = in_project("validate", simulated(), keys, fish=mistyped("year", "2105", fish))
    assert (status, 'fish.csv, line 2, column "year": 2105' in printed) == (2, True)
    status, printed = in_project("validate", simulated(), keys, fish=fish.eval("year = year + 1"))
    assert (status, "sets.csv has no set in 2020" in printed) == (0, True)


def test_new_refuses_a_typo_and_its_remedy_works(tmp_path, cli):
    mistyped("area", "ofshore").eval("trip = index // 5").to_csv(tmp_path / "s.csv", index=False)
    (tmp_path / "c.csv").write_text("year,catch\n" + "".join(f"{2010 + n},9\n" for n in range(10)))
    new = ["new", tmp_path / "stock", "--catch", tmp_path / "c.csv", "--sets", tmp_path / "s.csv"]
    new += ["--sets-catch", "sharks", "--sets-effort", "hooks", "--factors"]
    status, printed = cli(*new, "area")
    assert (status, '"ofshore"' in printed) == (2, True)
    assert cli(*new, "area:as-written,trip:random")[0] == 0
    assert "random_factors: [trip]" in (tmp_path / "stock/assessment.yml").read_text("utf-8")


@pytest.fixture(scope="module")
def logbook():
    return simulated(45_000).eval("id = index").eval("trip = index // 5").eval("boat = index % 900")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("factors: [id]", "id has a different level in each of the 45,000 sets"),
        ("random_factors: [id]", "id has a different level in each of the 45,000 sets"),
        ("factors: [area, trip]", 'move it to "random_factors" (on a command line, write trip:r'),
        ("factors: [boat], interactions: [[year, boat]]", "year × boat has 10 × 900 levels"),
        ("factors: [trip], random_factors: [trip]", '"trip" is both fixed and random'),
        ("factors: [area], as_written: [aera]", 'Did you mean "area"?'),
    ],
)
def test_a_model_that_cannot_be_had_is_refused(in_project, logbook, keys, message):
    status, printed = in_project("validate", logbook, keys)
    assert (status, message in printed) == (2, True), printed


def test_nine_thousand_trips_are_fitted_as_random(cpue, in_project, logbook):
    assert cpue(logbook, "trip")[0] == 2
    status, printed = cpue(logbook, "trip:random")
    assert (status, "lognormal part: year + trip (random)" in printed) == (0, True)
    assert in_project("run", logbook, "random_factors: [trip]")[0] == 0


def test_an_index_that_the_table_also_has_is_refused(in_project):
    keys = "factors: []}\nindices: {table: {file: indices.csv, source: invented}"
    indices = pd.DataFrame({"year": [2010, 2011], "series": "Bay", "index": 1, "cv": 0.2})
    status, printed = in_project("validate", simulated(), keys, indices=indices)
    assert (status, '"Bay" is both in the table and standardized' in printed) == (2, True)
