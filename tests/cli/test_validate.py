"""Bad input: exit status 2, and every problem at once."""

import shutil
import subprocess
import sys

import pytest

from shark_calc.assessment.code_hash import PACKAGE

COMMANDS = ["validate", "run", "check"]
SETTINGS, LIFE = "assessment.yml", "data/inputs/simulated-life-history.csv"
TINY_K = "K: {distribution: fixed, value: 9}"
TINY_B0 = "priors: {virgin_biomass: {distribution: uniform, lower: 100, upper: 2000}}"
THIRDS = "catch_multiples: [0.3333333, 0.33333333]"


def test_a_valid_project_passes_and_nothing_is_written(catch_project, cli):
    assert cli("validate", catch_project) == (
        0,
        "catch.csv: catch\n"
        "  year   the year\n"
        "  catch  catch  2000-2003  total 100\n"
        "assessment.yml and 2 tables are valid.\n",
    )
    assert not (catch_project / "_results").exists()


@pytest.mark.parametrize("command", COMMANDS)
def test_bad_keys_and_cells_in_several_files_are_reported_together(
    simulated_stock, cli, edit, command
):
    directory = simulated_stock(base="bmsy_over: 0.6", more_indices="2030,survey,-1,0.2\n")
    edit(directory / "catch.csv", "2000,20.0", "2000,twenty")
    code, printed = cli(command, directory)
    assert code == 2
    assert 'assessment.yml, line 8, key "production.base.bmsy_over"' in printed
    assert 'Did you mean "bmsy_over_k"' in printed
    assert 'catch.csv, line 2, column "catch"' in printed
    assert 'indices.csv, line 46, column "index"' in printed


def test_a_bad_table_hides_no_problem_of_another_section(simulated_stock, cli, edit):
    directory = simulated_stock(base="series: [surveys]", more_indices="2030,survey,1,\n")
    edit(directory / "catch.csv", "2000,20.0", "2000,twenty")
    code, printed = cli("validate", directory)
    assert (code, printed.count('"twenty" is not a number')) == (2, 1), printed
    assert "survey has no CV for 2030" in printed
    assert 'Did you mean "survey"' in printed


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ("year,Longline (t),Gillnet (lbs)\n2000,1,2\n", 'catch.csv, column "Gillnet (lbs)"'),
        ("year,Catch_lb\n2000,1\n", 'catch.csv, column "Catch_lb"'),
        ("year,catch,unit\n2000,1,t\n2001,2,lb\n", 'catch.csv, line 3, column "unit"'),
    ],
)
def test_a_clashing_unit_is_named_where_it_is_written(catch_project, cli, rows, place):
    (catch_project / "catch.csv").write_text(rows)
    code, printed = cli("validate", catch_project)
    assert (code, f'{place}: this catch is in "lb"' in printed) == (2, True), printed


@pytest.mark.parametrize("command", [*COMMANDS, "grid"])
def test_a_folder_that_is_no_project_is_named_and_left_alone(tmp_path, cli, command):
    code, printed = cli(command, tmp_path)
    assert (code, "shark-calc new" in printed) == (2, True), printed
    assert not list(tmp_path.iterdir())


def test_no_analysis_may_read_a_published_table(catch_project, cli, edit):
    edit(catch_project / "assessment.yml", "catch.csv", "data/../data/published/paper/tables.csv")
    code, printed = cli("validate", catch_project)
    assert (code, "may not read a published result" in printed) == (2, True), printed


def test_help_and_validate_load_no_library_that_they_do_not_need():
    """These imports, more than any other work, decide how long the two commands take."""
    script = (
        "import sys; from shark_calc.cli import app\n"
        "for command, heavy in ('--help', 'numpy pydantic'), ('validate', 'jax'):\n"
        "    app([command], standalone_mode=False)\n"
        "    assert not sys.modules.keys() & heavy.split(), sys.modules.keys() & heavy.split()"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_a_fault_of_many_rows_is_abridged_and_hides_no_other(catch_project, cli):
    rows = "".join(f"{year},\n" for year in range(1900, 2000))
    (catch_project / "catch.csv").write_text(f"year,catch\n{rows}2000,-1\n")
    code, printed = cli("validate", catch_project)
    assert (code, printed.count("this cell is empty")) == (2, 5)
    assert "95 more like line 2, as far as line 101" in printed
    assert "-1 is not a valid catch" in printed


def test_warnings_about_the_indices_come_before_any_run(simulated_stock, cli):
    code, printed = cli("validate", simulated_stock(more_indices="2001,C,1,30\n2002,C,2,30\n"))
    assert (code, "If these are percentages" in printed) == (0, True), printed


@pytest.mark.parametrize(
    ("file", "old", "new", "key", "words"),
    [
        (SETTINGS, "&shape 0.5", "&shape 0.5\n    first_year: 1970", "production.base", "in 1970"),
        (SETTINGS, "<<: *priors", f"<<: *priors\n      {TINY_K}", "state_space.base", "survives"),
        (SETTINGS, "# K: {", f"{TINY_K}  #", "production.base", "does not survive the catch"),
        (SETTINGS, "*shape", "*shape\n    series: [Trawl]", "state_space.base", 'named "Trawl"'),
        (SETTINGS, "[]  # the", "[]\n    msy: {year: 1900} #", "age_structured.base", "for 1900"),
        (SETTINGS, "[]  # the", f"[]\n    {TINY_B0} #", "age_structured.base", "reaches 2,000"),
        (SETTINGS, "probability: 0.5", THIRDS, "rebuilding.catch_multiples", "first six digits"),
        (SETTINGS, "{Longline: {}}", "{Trawl: {}}", "catch_free.base", "has no selectivity"),
        (SETTINGS, "f_years: 1 ", "f_years: 99 ", "status", "has 40 years"),
        (LIFE, "litter_size,8.0", "litter_size,1.0", "demography.base", "alpha is 0.405"),
    ],
)
def test_what_a_run_would_refuse_is_refused(tmp_path, cli, edit, file, old, new, key, words):
    project = shutil.copytree(PACKAGE.parent / "tests/releases/0.1.0/small", tmp_path / "stock")
    edit(project / file, old, new)
    code, printed = cli("validate", project)
    assert (code, f'key "{key}"' in printed, printed.count(words)) == (2, True, 1), printed
    assert not (project / "_results").exists()


def test_a_fleet_may_be_named_catch(catch_project, cli, edit):
    (catch_project / "catch.csv").write_text("year,catch,discards\n2000,10,1\n2001,20,3\n")
    edit(catch_project / SETTINGS, "source: invented", "source: invented, only: [catch, discards]")
    assert cli("run", catch_project)[0] == 0
    assert "catch,base,catch,2001,value,23," in (catch_project / "_results/results.csv").read_text()


@pytest.mark.parametrize(("base", "status"), [("", 2), ("series: [survey]", 0)])
def test_a_column_of_errors_is_refused_only_if_fitted(simulated_stock, cli, edit, base, status):
    rows = "".join(f"{year},{2030 - year},{year % 5 + 1}\n" for year in range(2000, 2022))
    directory = simulated_stock(base=base, files={"indices.csv": f"year,survey,Std. Error\n{rows}"})
    edit(directory / SETTINGS, "indices:\n", "indices:\n  default_cv: 0.3\n")
    code, printed = cli("validate", directory)
    assert (code, "Std. Error" in printed, "looks like" in printed) == (status, True, True), printed


def test_a_name_that_no_font_has_is_warned_of(catch_project, start_cli):
    (catch_project / "catch.csv").write_text("year,fleet,catch\n2000,延縄,1\n", encoding="utf-8")
    process = start_cli("validate", catch_project, TYPST_IGNORE_SYSTEM_FONTS="true")
    printed = process.communicate()[0]
    assert (process.returncode, "No font" in printed, '"延縄"' in printed) == (0, True, True), (
        printed
    )
