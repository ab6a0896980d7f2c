"""What every command does with its arguments."""

import re

import pytest


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("new x --catch c.csv --index a.csv --index b.csv", "in one file"),
        ("new x --catch c.csv --index a.csv --series=A --series B", "with commas"),
        ("new x --catch c.csv --index a.csv --unit-factor kg=1 --unit-factor kg=2", "unit twice"),
        ("new x --catch c.csv --index a.csv --factors area", "go with --sets"),
        ("cpue f.csv --catch a --effort b --factors c --factors d", "--factors is given 2 times"),
        ("render --to html --to pdf", "with commas"),
        ("diff a b --page c --page d", "Give it once"),
    ],
)
def test_no_option_is_silently_dropped(cli, tmp_path, monkeypatch, line, remedy):
    monkeypatch.chdir(tmp_path)
    code, printed = cli(*line.split())
    assert (code, remedy in printed) == (2, True), printed


@pytest.mark.parametrize("command", ["validate", "run", "check", "render", "grid", "diff"])
def test_the_settings_stand_for_their_folder_and_no_other_file_does(catch_project, cli, command):
    def run(path):
        return cli(command, *[path] * (2 if command == "diff" else 1))

    cli("run", catch_project)
    assert run(catch_project / "assessment.yml") == run(catch_project)
    code, printed = run(catch_project / "catch.csv")
    assert (code, "is a file. Name the folder" in printed) == (2, True), printed


def test_the_version_is_shown(cli):
    code, printed = cli("--version")
    assert code == 0
    assert re.fullmatch(r"shark-calc \d+\.\d+\S*\n", printed)


def test_render_prints_the_warnings_even_when_the_book_is_current(catch_project, cli, edit):
    edit(catch_project / "catch.csv", "40.0\n", "40000.0\nFrom the logbooks\n")
    (catch_project / "_quarto.yml").write_text("book: {title: Catch, chapters: [index.qmd]}\n")
    (catch_project / "index.qmd").write_text("# Catch\n\nIt rose.\n")
    for _ in range(2):
        code, printed = cli("render", catch_project, "--to", "html", "--engine", "embedded")
        assert (code, "line 6 is left out" in printed, "100-fold" in printed) == (0, True, True)
