"""Real Quarto, where it is installed."""

import re
import shutil

import pytest

from shark_calc.assessment.cache import Cache
from shark_calc.render.book import FORMATS
from shark_calc.render.pipeline import render_book

pytestmark = pytest.mark.skipif(not shutil.which("quarto"), reason="Quarto is not on the PATH")


def letters(text):
    """Without spaces and accents, whose order depends on the version of Typst."""
    return re.sub(r"[\s\u0300-\u036f]", "", text)


def test_plain_quarto_prints_what_the_embedded_engine_does(rendered, unrendered):
    status, printed = unrendered.quarto()
    assert status == 0, printed
    assert printed.count("Executed chapters/ages.qmd") == 1
    assert unrendered.quarto("--to", "docx")[0] == 0
    assert unrendered.files("_freeze") == rendered.files("_freeze")
    assert unrendered.files("_book").keys() == rendered.files("_book").keys()
    for format in FORMATS:
        assert letters(unrendered.text(format)) == letters(rendered.text(format))
    assert len(unrendered.pdf.pages) == len(rendered.pdf.pages)
    assert b"pdfuaid:part>1" in unrendered.pdf.root_object["/Metadata"].get_data()
    assert not re.search(r'(src|href)="(https?:)?//', unrendered.read("_book/chapters/catch.html"))


def test_both_engines_print_the_same_dusky_book(dusky, dusky_book, monkeypatch):
    def numbers(text):  # In no order, since the engines' versions of Typst may break lines apart.
        return set(re.findall(r"(?:Table|Figure) \w\.\d+|\d[\d,]*\.\d+", text))

    book = dusky_book("html", "pdf")
    html, pdf = book.text("html"), book.text("pdf")
    monkeypatch.setenv("SHARK_CALC_CACHE", str(Cache.of(dusky.project.directory).folder))
    render_book(book.root, ["html", "pdf"], "quarto")
    assert letters(book.text("html")) == letters(html)
    assert numbers(book.text("pdf")) == numbers(pdf) != set()


def test_quarto_uses_the_freeze_until_the_data_change(sample):
    status, printed = sample.quarto()
    assert (status, "Execut" in printed) == (0, False), printed
    # What a killed Quarto leaves behind, and would read again.
    shutil.copytree(sample.root / "_freeze/chapters/ages", sample.root / "chapters/ages_files")
    sample.edit("data/catch.csv", "1411", "2411")
    assert sample.quarto()[0] == 0
    for format in ("html", "pdf"):
        assert "still 2,629.5" in sample.text(format)
        assert "1,629.5" not in sample.text(format)
    assert not (sample.root / "_book/report.docx").exists()


def test_one_chapter_alone_leaves_no_other_stale(sample):
    sample.edit("data/catch.csv", "1411", "2411")
    status, printed = sample.quarto("index.qmd", "--to", "html")
    assert status == 0, printed
    assert "still 2,629.5" in sample.text("html")


def test_a_chapter_that_quarto_executes_again_keeps_its_seal(sample):
    whole = sample.files("_freeze")
    status, printed = sample.quarto("chapters/ages.qmd", "--to", "html")
    assert (status, "Executing 'ages." in printed) == (0, True), printed
    assert sample.files("_freeze") == whole


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ("See @fig-cach.", "@fig-cach labels nothing"),
        ("As in @nobody2000.", "is not in the bibliography"),
        ("```{python}\n1 / 0\n```", "ZeroDivisionError"),
        ("$\\nosuchthing$", "nosuchthing"),
    ],
)
def test_a_mistake_fails_quarto_and_leaves_the_book(sample, addition, message):
    before = sample.files("_book")
    sample.append("index.qmd", addition)
    status, printed = sample.quarto()
    assert status != 0
    assert message in printed
    assert sample.files("_book") == before


def test_quarto_sets_what_the_embedded_engine_refuses(sample):
    cell = '#| label: fig-plain\n#| fig-cap: "Plain."\n#| fig-alt: "A rise."\n'
    cell += "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
    sample.append(
        "index.qmd", f"::: {{.callout-note}}\nMind @fig-plain.\n:::\n\n```{{python}}\n{cell}\n```"
    )
    render_book(sample.root, FORMATS, "auto")
    for format in FORMATS:
        assert "Mind Figure 1." in sample.text(format)
    (picture,) = re.findall(r'<img src="([^"]+)"', sample.read("_book/index.html"))
    assert (sample.root / "_book" / picture).is_file()
