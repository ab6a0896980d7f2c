"""`shark-calc diff`: inputs that changed and results that moved, as text and as a page."""

import shutil

import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.audit.difference import _cell_changes
from shark_calc.inputs.settings import Table


@pytest.fixture
def copy(tmp_path_factory):
    return lambda directory: shutil.copytree(directory, tmp_path_factory.mktemp("later") / "B")


def section(printed, title):
    return [line.strip() for line in printed.split(f"{title}:\n")[1].split("\n\n")[0].splitlines()]


def test_a_copy_saved_another_way_has_no_difference(catch_project, copy, cli):
    later = copy(catch_project)
    (later / "catch.csv").write_text("Year;Catch\n2003;40,0\n2002;30\n2001;20\n2000;10\n")
    code, printed = cli("diff", catch_project, later)
    assert (code, "Inputs changed: 0." in printed, "moved: 0;" in printed) == (0, True, True)


def test_cells_rows_and_settings_are_named_and_results_ranked(catch_project, copy, cli, edit):
    later = copy(catch_project)
    edit(later / "catch.csv", "2001,20.0\n2002,30.0\n2003,40.0", "2001,21.0\n2002,45.0")
    edit(later / "assessment.yml", "invented}}", "invented}}\n  share_years: [2000, 2001]")
    code, printed = cli("diff", catch_project, later)
    assert code == 0
    assert section(printed, "Inputs that changed") == [
        "assessment.yml: catch.share_years: (absent) -> [2000, 2001]",
        "catch.csv: year 2001, catch: 20 -> 21",
        "catch.csv: year 2002, catch: 30 -> 45",
        "catch.csv: year 2003: catch 40 -> (absent)",
    ]
    moved = section(printed, "Results that moved, largest first")
    assert "+50.0%  catch_summary/base/total/2002/value: 30.00 t -> 45.00 t" in moved
    sizes = [float(line[1:].partition("%")[0].replace(",", "")) for line in moved]
    assert sizes == sorted(sizes, reverse=True)
    assert "catch/base (1)" in section(printed, "Results no longer computed")
    page = (later / "_results/diff.html").read_text(encoding="utf-8")
    assert all(f">{cell}<" in page for cell in ("total, 2002", "30.00 t", "45.00 t", "+50.0%"))


def test_another_seed_moves_nothing_and_another_prior_moves_the_status(
    simulated_stock, copy, cli, edit
):
    earlier = simulated_stock(base="sampler: {monte_carlo_error: 0.02}", sections="status:\n")
    both = earlier, later = earlier, copy(earlier)
    edit(later / "assessment.yml", "format: 1", "format: 1\nseed: 7")
    assert "moved: 0;" in cli("diff", earlier, later)[1]
    edit(later / "assessment.yml", "mean: 0.15", "mean: 0.04")
    printed = cli("diff", earlier, later)[1]
    assert "production.base.priors.r.mean: 0.15 -> 0.04" in printed
    was, now = (Report.open(d).number("status/production.base/f_ratio//estimate") for d in both)
    assert f"F/Fmsy {was:.2f} -> {now:.2f}" in section(printed, "Stock status")[0]
    assert now > 1.2 * was
    assert "from_priors" not in "".join(section(printed, "Results that moved, largest first"))


def test_a_side_that_did_not_converge_is_shown_with_its_warning(simulated_stock, copy, cli, edit):
    earlier = simulated_stock(base="sampler: {monte_carlo_error: 0.02}", sections="status:\n")
    later = copy(earlier)
    edit(later / "assessment.yml", "error: 0.02", "error: 0.001, max_draws: 10000")
    printed = cli("diff", earlier, later)[1]
    assert "Failed checks: 0 before, 1 after. New warnings: 1." in printed
    assert section(printed, "that either side failed") == [
        "Production, base: Monte Carlo error over posterior SD: passed -> failed"
    ]
    assert "did not converge" in section(printed, "New warnings")[0]
    assert section(printed, "Stock status")[0].endswith("Failed checks 0 -> 1")
    page = (later / "_results/diff.html").read_text(encoding="utf-8")
    assert ">failed<" in page and "did not converge" in page
    assert "did not converge" in section(cli("diff", later, earlier)[1], "Warnings that went")[0]


def test_the_page_keeps_text_as_text(catch_project, copy, cli, edit):
    later = copy(catch_project)
    edit(later / "assessment.yml", "test shark", "<b>requin</b> sombre é")
    page = later / "for review" / "page.html"
    assert cli("diff", catch_project, later, "--page", page)[0] == 0
    assert "&lt;b&gt;requin&lt;/b&gt; sombre é" in page.read_text(encoding="utf-8")


def test_bad_input_names_its_project(catch_project, copy, cli, edit):
    later = copy(catch_project)
    edit(later / "catch.csv", "40.0", "forty")
    code, printed = cli("diff", catch_project, later)
    assert (code, f"In {later}:\ncatch.csv, line 5" in printed) == (2, True), printed


def test_a_changed_cv_is_named_in_its_own_file():
    table = Table(file="cpue.csv", cv_file="se.csv", source="invented").of_kind("indices")
    before = pd.DataFrame({"year": [2000], "series": ["A"], "index": [1.0], "cv": [0.2]})
    assert list(_cell_changes(before, before.assign(index=2.0, cv=0.3), table)) == [
        ("cpue.csv: year 2000, series A, index", "1", "2"),
        ("se.csv: year 2000, series A, cv", "0.2", "0.3"),
    ]


def test_records_without_a_key_are_compared_as_whole_rows():
    table = Table(file="sets.csv", source="invented").of_kind("set_records")
    before = pd.DataFrame({"year": [2000, 2000, 2001], "catch": ["0", "0", "2"]})
    assert not list(_cell_changes(before, before.iloc[::-1, ::-1], table))
    after = pd.DataFrame({"year": [2000, 2001, 2001, 2002], "catch": ["0", "2", "1", "0"]})
    assert list(_cell_changes(before, after, table)) == [
        ("sets.csv", "3 rows, 1 only here", "4 rows, 2 only here")
    ]
