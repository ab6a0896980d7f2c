"""Rendering with real Quarto, from each way in."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from shark_calc.render.extension import IN_PROJECT
from tests.render.conftest import ROOT

pytestmark = pytest.mark.usefixtures("quarto")


@pytest.fixture
def book(quarto_rendered, tmp_path):
    """The sample as Quarto has rendered it, which a test may change."""
    return quarto_rendered.copy(tmp_path)


def letters(text):
    """Without spaces and accents, whose order depends on the version of Typst, or Quarto's dash."""
    return re.sub(r"[\s\u0300-\u036f—]", "", text)


def test_both_engines_freeze_and_print_the_same(rendered, quarto_rendered):
    assert quarto_rendered.files("_freeze") == rendered.files("_freeze")
    for format in ("pdf", "docx"):
        assert letters(quarto_rendered.text(format)) == letters(rendered.text(format))
    assert len(quarto_rendered.pdf.pages) == len(rendered.pdf.pages)
    assert quarto_rendered.numbers("html") == rendered.numbers("html")


def test_the_site_is_quartos_own_and_links_its_downloads(quarto_rendered):
    page = quarto_rendered.read("_book/chapters/catch.html")
    for mark in ('id="quarto-sidebar"', 'id="quarto-search"', 'class="quarto-xref"', "lightbox"):
        assert mark in page
    assert re.findall(r' href="\.\./(report\.\w+)"', page) == ["report.pdf", "report.docx"]
    assert not re.search(r'(src|href)="(https?:)?//', page)


def test_quarto_uses_the_freeze_until_the_data_change(book):
    status, printed = book.quarto("--to", "html")
    assert (status, "Execut" in printed) == (0, False), printed
    book.edit("data/catch.csv", "1411", "2411")
    assert book.quarto()[0] == 0
    for format in ("html", "pdf"):
        assert "still 2,629.5" in book.text(format)
        assert "1,629.5" not in book.text(format)
    assert "2411" in book.read("_book/exhibits/fig-catch.csv")
    assert not (book.root / "_book/report.docx").exists()
    assert ' href="./report.docx"' not in book.read("_book/index.html")


def test_one_chapter_alone_runs_no_hidden_cell_and_leaves_no_other_stale(book):
    book.edit("data/catch.csv", "1411", "2411")
    status, printed = book.quarto("chapters/catch.qmd", "--to", "html")
    assert status == 0, printed
    assert "still 2,629.5" in book.text("html")

    book.edit("chapters/catch.qmd", "sample.catch_figure(name)", 'sample.catch_figure("Anew")')
    status, printed = book.quarto("chapters/catch.qmd", "--to", "html")
    assert (status, "ages.qmd" in printed) == (0, False), printed
    assert "Catch of Anew peaks" in book.read("_book/chapters/catch.html")
    assert 'href="../exhibits/fig-catch.csv"' in book.read("_book/chapters/catch.html")


@pytest.mark.parametrize(
    ("addition", "format", "message"),
    [
        ("See @fig-cach.", "html", "index.qmd, line 6: @fig-cach labels nothing"),
        ("See @def-nothing.", "html", "index.qmd, line 6: @def-nothing labels nothing"),
        ("![A map.](map.png)", "html", "index.qmd, line 6: the project has no image map.png"),
        ("```{python}\n1 / 0\n```", "html", "ZeroDivisionError"),
        ("$\\nosuchthing$", "html", "index.html: Pandoc cannot set $\\nosuchthing$"),
        ("$\\nosuchthing$", "typst", "nosuchthing"),
    ],
)
def test_a_mistake_fails_quarto_and_leaves_the_book(book, addition, format, message):
    before = book.files("_book")
    book.append("index.qmd", addition)
    status, printed = book.quarto("--to", format)
    assert (status != 0, message in printed) == (True, True), printed
    assert book.files("_book") == before


@pytest.mark.parametrize("format", ["html", "docx"])
def test_a_broken_reference_fails_where_quarto_runs_the_cells(make_book, format):
    text = "---\nexecute: {enabled: false}\n---\n\n# Own\n\n```{python}\n1\n```\n\nSee @fig-none."
    book = make_book({"own": ""})
    book.write("own.qmd", text)
    status, printed = book.quarto("--to", format)
    assert (status != 0, "@fig-none labels nothing" in printed) == (True, True), printed
    assert not (book.root / "_book").exists()


@pytest.mark.parametrize(
    ("options", "setting", "remedy"),
    [
        (["--to", "pdf"], "", "Type `quarto render --to typst` instead"),
        ([], "format: {pdf: default}", "In _quarto.yml, write `typst` instead"),
        (["--to", "epub"], "", "Name one of html, typst (the PDF) and docx"),
    ],
)
def test_a_format_that_is_not_ours_is_refused_at_once(unrendered, options, setting, remedy):
    unrendered.append("_quarto.yml", setting)
    status, printed = unrendered.quarto(*options)
    assert (status != 0, remedy in printed) == (True, True), printed
    assert "Traceback" not in printed
    assert not (unrendered.root / "_freeze").exists()


def test_a_python_without_the_package_is_named(unrendered, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    (python,) = (tmp_path / "bare").glob("*/python" + ".exe" * (os.name == "nt"))
    status, printed = unrendered.quarto(QUARTO_PYTHON=str(python))
    assert (status != 0, "does not have shark-calc. Activate" in printed) == (True, True), printed


def test_a_project_of_the_first_release_renders_with_its_own_settings(unrendered):
    stored = (ROOT / "tests/releases/0.1.0/small/_quarto.yml").read_text(encoding="utf-8")
    book = unrendered.read("_quarto.yml").partition("book:")[2]
    config = stored[: stored.index("book:")]
    unrendered.write("_quarto.yml", f"{config}lightbox: false\nbook:{book}")
    shutil.rmtree(unrendered.root / "_extensions")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # It names `python`.
    status, printed = unrendered.quarto(PATH=path)
    assert status == 0, printed
    for format in ("html", "pdf"):
        assert "The total is 1,629.5 t (Figure 1.1, Table 1.1)" in unrendered.text(format)
    page = unrendered.read("_book/chapters/catch.html")
    assert ("quarto-sidebar" in page, "glightbox" in page) == (True, False)


def test_an_extension_of_another_version_is_replaced_and_kept(book):
    name = f"{IN_PROJECT}/house.lua"
    current = book.read(name)
    book.write(name, 'error("an old filter")')
    status, printed = book.quarto("--to", "html")
    assert (status != 0, "Render again." in printed) == (True, True), printed
    assert book.read(name) == current
    assert "an old filter" in book.read("_results/render/replaced-extension/house.lua")


def test_a_plain_book_is_told_its_project_type(unrendered, cli):
    unrendered.edit("_quarto.yml", "type: shark-calc", "type: book")
    status, printed = cli("render", unrendered.root)
    assert (status, "write `type: shark-calc`" in printed) == (2, True)
    status, printed = unrendered.quarto("--to", "html")
    assert (status != 0, "write `type: shark-calc`" in printed) == (True, True), printed


def test_plain_quarto_runs_the_analyses_in_worker_processes(make_book):
    cell = "```{python}\nfrom shark_calc import Report\n```\n\n"
    value = "Mean `{python} Report.open().value('catch_summary/base/total//mean')`."
    files = {"catch.csv": "year,catch\n2000,10\n2001,20\n2002,30\n"}
    files["index.csv"] = "year,series,index,cv\n2000,A,3,0.2\n2001,A,2,0.2\n2002,A,2,0.2\n"
    sections = """catch: {base: {table: {file: catch.csv, source: invented}}}
indices: {table: {file: index.csv, source: invented}}
production: {base: {priors: {r: {distribution: lognormal, mean: 0.15, cv: 0.3}}}}"""
    book = make_book({"mean": cell + value}, files, sections)
    status, printed = book.quarto("--to", "html", SHARK_CALC_WORKERS="2")
    assert (status, "Waiting for" in printed) == (0, False), printed
    assert "Mean 20.0." in book.text("html")


def test_a_document_beside_the_book_is_left_to_quarto(book):
    cell = "import sample_exhibits\nsample_exhibits.wide_table()"
    book.write("memo.qmd", f"# A memo\n\n```{{python}}\n{cell}\n```\n")
    before = book.files("_book")
    status, printed = book.quarto("memo.qmd")
    assert status == 0, printed
    assert book.read("memo.html").count("12345678") == 13
    assert book.files("_book") == before
