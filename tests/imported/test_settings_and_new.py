"""Starting a project from other programs' runs, and naming them in its settings."""

import pytest
import yaml

from shark_calc import Report, SharkCalcError, read_ss3
from tests.imported.r_files import write_jabba, write_spict
from tests.imported.ss3_files import write_run

pytestmark = pytest.mark.usefixtures("own_cache")


def test_a_folder_alone_gives_the_results_of_its_run(cli, tmp_path):
    truth = write_run(tmp_path / "run")
    (tmp_path / "run" / "echoinput.sso").write_text("not read")
    status, printed = cli("new", tmp_path / "stock", "--ss3", tmp_path / "run")
    assert (status, "imported/base: Stock Synthesis" in printed) == (0, True), printed

    copies = {p.name: p.read_bytes() for p in (tmp_path / "stock/data/inputs").rglob("*.*")}
    assert copies == {p.name: p.read_bytes() for p in (tmp_path / "run").glob("[!e]*")}
    report = Report.open(tmp_path / "stock")
    for name in ("spawners", "stock_ratio", "f_ratio"):
        found = [report.number(f"imported/base/{name}/{y}/mode") for y in truth.trajectory.index]
        assert found == pytest.approx([*truth.trajectory[name]], rel=2e-5)
    assert report.number("imported/base/objective//mode") == truth.objective
    msy = truth.derived["Dead_Catch_MSY"]
    assert report.number("imported/base/MSY//mode") == pytest.approx(msy, rel=1e-5)
    assert report.fit("imported").draws.equals(read_ss3(tmp_path / "run").draws)


def test_every_kind_of_run_can_be_given_at_once(cli, tmp_path):
    write_run(tmp_path / "base")
    write_run(tmp_path / "base/retrospectives/retro-1", peel=1)
    write_run(tmp_path / "others/High M (2)", fishing=1.2)
    write_run(tmp_path / "others/base", scale=2)
    write_run(tmp_path / "jitter", report_name="Report1.sso")
    write_jabba(tmp_path / "j.rdata"), write_spict(tmp_path / "s.rds")
    options = {"ss3": "base", "sensitivities": "others", "jitters": "jitter"}
    options |= {"jabba": "j.rdata", "spict": "s.rds"}
    given = [word for key, path in options.items() for word in (f"--{key}", tmp_path / path)]
    status, printed = cli("new", tmp_path / "stock", *given, "--spawning-unit", "thousand pups")
    assert status == 0, printed

    report = Report.open(tmp_path / "stock")
    assert report.scenarios("imported") == ["base", "High_M_2", "base_2", "jabba", "spict"]
    assert report.scenarios("status") == ["imported.base", "imported.jabba", "imported.spict"]
    assert report.fit("imported/High_M_2").label == "High M (2)"
    assert report.fit("imported/base_2").measures.stock_unit == "thousand pups"
    assert report.fit("imported/jabba").measures.stock_unit == "t"
    assert report.settings("imported/base_2").retrospectives is None
    assert "diagnostics/imported.base/spawners//mohns_rho" in report.results.index


def test_a_run_stands_beside_the_models_that_are_fitted_here(cli, simulated_stock, tmp_path):
    simulated_stock()
    write_run(tmp_path / "run")
    tables = "--catch", tmp_path / "catch.csv", "--index", tmp_path / "indices.csv"
    assert cli("new", tmp_path / "stock", *tables, "--ss3", tmp_path / "run")[0] == 0
    written = yaml.safe_load((tmp_path / "stock/assessment.yml").read_text("utf-8"))
    assert {"production", "state_space", "imported", "rebuilding"} <= {*written}


def test_a_file_that_is_cut_short_is_refused_under_its_own_name(cli, tmp_path):
    write_run(tmp_path / "run")
    report = tmp_path / "run" / "Report.sso"
    report.write_text("".join(report.read_text().splitlines(keepends=True)[:200]))
    status, printed = cli("new", tmp_path / "stock", "--ss3", tmp_path / "run")
    assert (status, (tmp_path / "stock").exists()) == (2, False)
    assert f"{report}, line 200: the file is cut short" in printed


def test_a_folder_of_inputs_points_to_the_run_within_it(cli, tmp_path):
    write_run(tmp_path / "model" / "fit")
    status, printed = cli("new", tmp_path / "stock", "--ss3", tmp_path / "model")
    assert (status, f'Did you mean "{tmp_path / "model" / "fit"}"' in printed) == (2, True)


def test_new_says_what_is_wrong_with_the_refits(cli, tmp_path):
    write_run(tmp_path / "run"), write_run(tmp_path / "run/retrospectives/1", peel=1, gradient=9)
    write_run(tmp_path / "profile/a"), write_run(tmp_path / "profile/b")
    options = "--ss3", tmp_path / "run/Report.sso", "--profile", tmp_path / "profile"
    printed = cli("new", tmp_path / "stock", *options)[1]
    assert "Peel 1 (“1”) is left out" in printed
    assert "No parameter is fixed at different values" in printed


def test_the_base_is_not_its_own_sensitivity(cli, tmp_path):
    write_run(tmp_path / "runs/a"), write_run(tmp_path / "runs/b", scale=2)
    options = "--ss3", tmp_path / "runs/a", "--sensitivities", tmp_path / "runs"
    assert cli("new", tmp_path / "stock", *options)[0] == 0
    assert Report.open(tmp_path / "stock").scenarios("imported") == ["base", "b"]


def test_other_runs_in_the_folder_are_not_passed_over_in_silence(cli, tmp_path):
    write_run(tmp_path / "run"), write_run(tmp_path / "run/jitter", report_name="Report1.sso")
    assert "also holds runs in jitter" in cli("new", tmp_path / "s", "--ss3", tmp_path / "run")[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--jabba", "f", "--jitters", "j"], "go with --ss3"),
        (["--ss3", "f", "--r", "0.1,0.2"], "Give --catch"),
        (["--spict", "f", "--spawning-unit", "pups"], "goes with --ss3"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(cli, tmp_path, options, words):
    status, printed = cli("new", tmp_path / "stock", *options)
    assert (status, words in " ".join(printed.replace("│", "").split())) == (2, True), printed


@pytest.mark.parametrize(
    ("runs", "words"),
    [
        ("{base: {source: x}}", "names no files"),
        ("{base: {ss3: run, jabba: j.rdata}}", "has ss3 and jabba"),
        ("{base: {jabba: j.rdata, jitters: run}}", '"jitters" is only for a run with "ss3"'),
        ("{base: {ss3: run, proxy: B40}}", '"proxy" is only for a run with "table"'),
        ("{base: {ss3: gone}}", "there is no such folder"),
        ("{base: {jabba: gone.rdata}}", "gone.rdata: it cannot be read"),
        ("{base: {ss3: run, jitters: run}}", "holds no runs"),
    ],
)
def test_wrong_settings_are_refused(imported, tmp_path, runs, words):
    write_run(tmp_path / "run")
    with pytest.raises(SharkCalcError, match=words) as refusal:
        imported(runs)
    assert refusal.value.exit_status == 2


def test_a_scenario_may_read_the_bases_files_another_way(imported, tmp_path):
    write_run(tmp_path / "run", mcmc=60), write_run(tmp_path / "peels/1", peel=1)
    base = "{ss3: run, retrospectives: peels}"
    report = imported(f"{{base: {base}, scenarios: {{mode: {{use_mcmc: false}}}}}}")
    names = ("base/stock_ratio/2020/median", "mode/stock_ratio/2020/mode")
    assert {f"imported/{name}" for name in names} <= {*report.results.index}
    assert report.scenarios("diagnostics") == ["imported.base"]


def test_peels_that_nothing_would_read_are_refused(imported, tmp_path):
    write_run(tmp_path / "run"), write_run(tmp_path / "peels/1", peel=1)
    with pytest.raises(SharkCalcError, match='Add the section "diagnostics"'):
        imported("{base: {ss3: run, retrospectives: peels}}", review="")


def test_the_example_in_the_manual_is_valid(make_project):
    from shark_calc.inputs.project import open_project
    from tests.book.test_docs import blocks

    runs = open_project(make_project(blocks("imported.md", "yaml")[0])).sections["imported"].runs
    assert [run.spawning_unit for run in runs.values()] == ["thousand pups", "thousand pups", None]
