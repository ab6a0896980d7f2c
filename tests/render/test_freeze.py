"""No stale number, and no needless work."""

import os
import shutil
import subprocess
import sys

import pytest

from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.render import check_freeze
from shark_calc.render.book import FORMATS
from shark_calc.render.errors import RenderError
from shark_calc.render.extension import EXTENSION
from shark_calc.render.kernel import Kernel


def is_current(sample):
    return check_freeze.main([str(sample.root)]) == 0


@pytest.fixture
def cells_run(monkeypatch):
    codes, run, value = [], Kernel.run, Kernel.value

    def record_cell(kernel, cell, options):
        codes.append(cell.code)
        return run(kernel, cell, options)

    def record_value(kernel, line, code):
        codes.append(code)
        return value(kernel, line, code)

    monkeypatch.setattr(Kernel, "run", record_cell)
    monkeypatch.setattr(Kernel, "value", record_value)
    return codes


def test_the_freeze_and_the_book_are_the_same_bytes_every_time(rendered, unrendered):
    unrendered.render(*FORMATS)
    assert unrendered.files("_freeze") == rendered.files("_freeze")
    again, first = unrendered.files("_book"), rendered.files("_book")
    dated = {"_book/report.docx", "_book/.contents.json"}  # A zip file, and its checksum.
    assert {name for name in again if again[name] != first[name]} <= dated


def test_changed_data_reach_every_format_and_old_formats_go(sample):
    exhibits = len(sample.files("_freeze/exhibits"))
    sample.edit("data/catch.csv", "1411", "2411")
    sample.render("html")
    assert not list(sample.root.glob("_book/report.*"))
    sample.render("pdf", "docx")
    for format in FORMATS:
        assert "2,629.5" in sample.text(format)
        assert "1,629.5" not in sample.text(format)
    assert len(sample.files("_freeze/exhibits")) == exhibits


@pytest.mark.parametrize(
    "name",
    ["data/catch.csv", "assessment.yml", "sample_exhibits.py", "chapters/_model.qmd"],
)
def test_the_check_fails_after_a_change(sample, name, capsys):
    assert is_current(sample)
    sample.append(name, "# changed" if name.endswith(("yml", "py")) else "2004,1")
    assert not is_current(sample)
    assert "out of date for chapters/catch.qmd" in capsys.readouterr().err


def test_a_clone_elsewhere_is_current_until_the_package_changes(sample, tmp_path):
    for folder in ("_results", "_book"):
        shutil.rmtree(sample.root / folder)
    for path in (*sample.root.rglob("*.qmd"), sample.root / "data/catch.csv"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))  # as Git does on Windows
    installed = tmp_path / "site"
    shutil.copytree(PACKAGE, installed / "shark_calc")
    shutil.copytree(PACKAGE.with_name("schemas"), installed / "shark_calc/schemas")
    shutil.copytree(PACKAGE.with_name("chapters"), installed / "shark_calc/starter/dusky/chapters")
    shutil.copytree(EXTENSION, installed / "shark_calc/render/quarto_extension")
    options = {"env": os.environ | {"PYTHONPATH": str(installed)}, "cwd": sample.root}
    check = [sys.executable, "-m", "shark_calc.render.check_freeze"]
    assert subprocess.run(check, **options).returncode == 0

    shipped = installed / "shark_calc/starter/dusky/chapters/dusky/years.py"
    code = shipped.read_bytes()
    shipped.write_bytes(code + b"# Released dusky projects import this.\n")
    assert subprocess.run(check, **options).returncode == 1
    shipped.write_bytes(code)

    table = installed / "shark_calc/exhibits/table.py"
    table.write_bytes(table.read_bytes().replace(b'"3s"', b'"5s"'))
    assert subprocess.run(check, **options).returncode == 1
    assert sample.start("--to", "html", **options).wait() == 0
    assert "0.90250" in sample.text("html")


def test_nothing_changed_means_nothing_is_written(sample, cells_run):
    written = (sample.root / "_book/index.html").stat().st_mtime_ns
    sample.render(*FORMATS)
    assert (sample.root / "_book/index.html").stat().st_mtime_ns == written
    assert cells_run == []


def test_editing_prose_or_a_caption_runs_no_cell(sample, cells_run):
    sample.edit("chapters/_model.qmd", "A list item", "A new item")
    sample.edit("chapters/ages.qmd", "A long table", "A lengthy table")
    sample.render()
    assert "A new item" in sample.text("html")
    assert "A lengthy table" in sample.text("html")
    assert cells_run == []


def test_editing_a_cell_reruns_what_may_depend_on_it(sample, cells_run):
    sample.edit("chapters/catch.qmd", "Report.open().stock.name", '"renamed"')
    sample.render()
    assert "for renamed." in sample.text("html")
    assert "sample.names_table(name)" in cells_run
    assert "sample.long_table()" not in cells_run


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("chapters/ages.json", lambda content: content.replace(b"1,629.5", b"1,629.6")),
        ("chapters/ages.json", lambda content: content[:100]),
        ("chapters/ages.seal", lambda content: b"\xff" * 9),
        ("exhibits/*.svg", lambda content: content[:-9]),
    ],
    ids=["digit", "cut-result", "seal", "cut-figure"],
)
def test_a_damaged_freeze_is_made_again(sample, pattern, damage):
    whole = sample.files("_freeze")
    (path,) = (sample.root / "_freeze").glob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    assert not is_current(sample)
    sample.render()
    assert sample.files("_freeze") == whole


def test_data_that_change_during_a_render_are_never_frozen(sample):
    before, data = sample.files("_book"), sample.read("data/catch.csv")
    sample.append("index.qmd", '```{python}\nopen("data/catch.csv", "a").write("2004,1")\n```')
    with pytest.raises(RenderError, match="changed during the render"):
        sample.render()
    (sample.root / "data/catch.csv").write_text(data, encoding="utf-8")
    assert not is_current(sample)
    assert sample.files("_book") == before
