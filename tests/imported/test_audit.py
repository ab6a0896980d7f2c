"""Imported runs under the drift check, `diff` and grids."""

import re
import shutil

import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.assessment.update import update
from tests.imported.r_files import write_jabba
from tests.imported.ss3_files import write_run


@pytest.fixture
def accepted(imported, cli, tmp_path):
    write_run(tmp_path / "run")
    write_run(tmp_path / "jitter", report_name="Report1.sso")
    write_jabba(tmp_path / "fit.rdata")
    imported("{base: {ss3: run, jitters: jitter}, scenarios: {jabba: {jabba: fit.rdata}}}")
    assert cli("check", tmp_path, "--accept")[0] == 0
    return tmp_path


def change(file, pattern, replacement):
    text, count = re.subn(pattern, replacement, file.read_text(), count=1, flags=re.MULTILINE)
    assert count
    file.write_text(text)


def test_any_number_that_is_read_is_under_the_check(accepted, cli):
    """None of these moves a result, but each would change a figure or a probability."""
    changes = {
        "run/CompReport.sso": (r"( LEN(?: \S+){6}) \S+", r"\1 0.31", "compositions"),
        "run/covar.sso": (r"(Der  Der SSB_2003 SSB_2002) \S+", r"\1 0.97", "correlations"),
    }
    for name, (pattern, replacement, table) in changes.items():
        original = (accepted / name).read_bytes()
        change(accepted / name, pattern, replacement)
        status, printed = cli("check", accepted)
        assert (status, f"imported/base: other values are read ({table})" in printed) == (1, True)
        (accepted / name).write_bytes(original)
    write_run(accepted / "jitter", report_name="Report2.sso")
    status, printed = cli("check", accepted)
    assert (status, "Report2.sso: new values are read" in printed) == (1, True), printed


def test_the_same_run_made_on_another_day_is_no_drift(accepted, cli):
    for name in ("Report.sso", "CompReport.sso"):
        change(accepted / "run" / name, r"^StartTime: .*", "StartTime: Mon Jan  1 00:00:00 2001")
    assert cli("check", accepted)[0] == 0


def test_only_a_run_whose_files_changed_is_read_again(accepted):
    write_run(accepted / "run", scale=2)
    computed = {str(name) for name in update(accepted).computed}
    assert "imported/base" in computed
    assert "imported/jabba" not in computed


def test_diff_names_the_cell_and_copes_with_a_run_without_probabilities(
    accepted, cli, tmp_path_factory
):
    later = tmp_path_factory.mktemp("later") / "stock"
    shutil.copytree(accepted, later)
    change(later / "run/Report.sso", r"^(Dead_Catch_MSY) \S+", r"\1 777")
    (later / "run/covar.sso").unlink()
    status, printed = cli("diff", accepted, later)
    assert status == 0, printed
    assert re.search(r"imported/base, quantities: label Dead_Catch_MSY, value: \S+ -> 777", printed)
    assert re.search(r"P\(overfished\) \S+ -> none", printed)


def test_a_grid_pools_runs_but_none_that_is_not_usable(make_project, own_cache, cli, tmp_path):
    for name, options in {"a": {}, "b": {"fishing": 0.5}, "c": {"estimation": False}}.items():
        write_run(tmp_path / name, **options)
    levels = "{a: {}, b: {change: {ss3: b}}, c: {change: {ss3: c}}}"
    make_project(f"imported: {{base: {{ss3: a}}}}\ngrid: {{run: imported, axes: {{m: {levels}}}}}")
    status, printed = cli("grid", tmp_path)
    assert (status, "m=c failed. It is not usable: nothing was" in printed) == (1, True), printed
    levels = pd.read_csv(tmp_path / "_results/grid/levels.csv").set_index("level")
    own = Report.open(tmp_path).fit("imported").trajectory["f_ratio"].iloc[-1]
    medians = [*levels["f_ratio_median"][["a", "b"]]]
    assert medians == pytest.approx([own, own / 2], rel=0.01)
