"""`new` and `validate` show what they read, and one file may hold both catch and an index."""

import re

import pytest

from shark_calc.assessment.analyses.catch import series
from shark_calc.inputs.project import validate_project

ROWS = "2001,120,30,2.05\n2002,150,45,1.88\n2003,180,50,1.93\n2004,210,65,1.7\n"


@pytest.fixture
def new(cli, tmp_path):
    """Run `new` with one file as both the catch and the index."""

    def run(header, *options):
        (file := tmp_path / "stock.csv").write_text(f"{header}\n{ROWS}")
        return cli("new", tmp_path / "stock", "--catch", file, "--index", file, *options)

    return run


@pytest.mark.parametrize(
    ("header", "options", "first_catch"),
    [
        ("year,catch,effort,cpue", "", 120),
        ("year,catch,effort,cpue", "--catch-column catch", 120),
        ("year,catch,effort,cpue", "--series cpue", 120),
        ("Year,Catch,Effort,CPUE", "--catch-column Catch --series CPUE", 120),
        ("year,catch,effort,index", "", 120),
        ("year,Line,Net,CPUE", "", 150),
        ("year,Line,Net,Line CPUE", "", 150),
        ("year,Line,Net,Japan", "--catch-column Line,Net", 150),
        ("year,Line,Net,Japan", "--series Japan", 150),
    ],
)
def test_one_file_serves_as_both_inputs(new, tmp_path, header, options, first_catch):
    status, printed = new(header, *options.split())
    assert status == 0, printed
    project = validate_project(tmp_path / "stock")
    base = project.sections["catch"].base
    catch = series.run(base, project.read(base.table), None, "t").frames["catch"]
    assert catch.loc[catch["year"] == 2001, "catch"].sum() == first_catch
    indices = project.read(project.sections["indices"].table)
    assert indices["index"].tolist() == [2.05, 1.88, 1.93, 1.7]


def test_no_column_is_taken_for_both(new):
    status, printed = new("year,Line,Net,Japan")
    assert (status, "has the same values as a catch" in printed) == (2, True), printed


def test_both_commands_show_each_column_with_its_years_and_total(new, cli, tmp_path):
    for _, printed in (new("year,Line (t),Trips,CPUE"), cli("validate", tmp_path / "stock")):
        shown = [re.split(r"\s\s+", line.strip()) for line in printed.splitlines()]
        assert ["Line (t)", "catch", "2001-2004", "total 660 t"] in shown
        assert ["Trips", "not used: effort", "2001-2004", "total 190"] in shown
        assert ["CPUE", "index, with no CVs", "2001-2004", "4 values, mean 1.89"] in shown


def test_set_records_show_the_role_of_each_column(make_project, cli):
    settings = """standardization:
  surveys:
    bay: {sets: {file: sets.csv, source: invented}, catch: sharks, effort: hooks, factors: [area]}
"""
    sets = "year,Sharks,hooks,area,crew\n" + "".join(
        f"{2001 + n // 4},{n % 3},50,{'NS'[n % 2]},4\n" for n in range(8)
    )
    _, printed = cli("validate", make_project(settings, {"sets.csv": sets}))
    assert printed.splitlines()[:5] == [
        "sets.csv: set records, 8 rows, 2001-2002",
        "  Sharks  catch   2001-2002  total 7",
        "  hooks   effort  2001-2002  total 400",
        "  area    factor             2 levels",
        "  not used: crew",
    ]


def test_a_random_factor_is_shown_as_used(make_project, cli):
    settings = """standardization:
  surveys:
    bay: {sets: {file: sets.csv, source: invented}, catch: sharks, random_factors: [trip]}
"""
    sets = "year,sharks,effort,trip\n" + "".join(
        f"{2001 + n // 20},{n % 7},50,T{n // 4}\n" for n in range(40)
    )
    _, printed = cli("validate", make_project(settings, {"sets.csv": sets}))
    assert re.search(r"trip +random factor +10 levels", printed), printed
    assert "not used" not in printed
