"""Names in scripts that the book's fonts lack, with and without a font that has them."""

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from shark_calc.exhibits import fonts
from shark_calc.inputs.project import open_project
from shark_calc.render import pipeline, preparation
from shark_calc.render.font_check import font_warnings

NAMES = ("延縄", "อวนลอย", "연승")
CATCH = f"year,{','.join(NAMES)}\n2001,120,30,7\n2002,150,45,9\n2003,110,50,4\n"
CHAPTER = """```{python}
from shark_calc import Report
from shark_calc.exhibits import fisheries
report = Report.open()
```

```{python}
#| label: tbl-catch
#| tbl-cap: Catch.
fisheries.catch_table(report)
```

```{python}
#| label: fig-catch
#| fig-cap: Catch.
fisheries.catch_figure(report)
```"""


def install_font(folder):
    """A font whose every character is a triangle."""
    glyphs = {ord(letter): f"uni{ord(letter):04X}" for letter in "".join(NAMES)}
    order = [".notdef", *glyphs.values()]
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder(order)
    font.setupCharacterMap(glyphs)
    font.setupGlyf(dict.fromkeys(order, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(order, (1000, 100)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Triangles"})
    font.setupOS2(usWeightClass=400, fsType=0)
    font.setupPost()
    font.save(folder / "triangles.ttf")


@pytest.fixture
def book(make_book, monkeypatch, tmp_path):
    """On a computer with no fonts but those that a test puts in `tmp_path`."""
    monkeypatch.setenv("TYPST_IGNORE_SYSTEM_FONTS", "true")
    monkeypatch.setenv(fonts.FONT_PATHS, str(tmp_path / "fonts"))
    (tmp_path / "fonts").mkdir()
    catch = "catch: {base: {table: {file: catch.csv, source: invented}}}"
    return make_book({"catch": CHAPTER}, {"catch.csv": CATCH}, catch)


def test_without_a_font_only_the_pdf_fails_and_with_one_it_is_set(book, way, cli, tmp_path):
    def render():
        return book.quarto() if way == "plain quarto" else cli("render", book.root, "--engine", way)

    status, printed = render()
    assert status == 1
    assert '"延縄" (catch.csv)' in printed
    assert "The PDF was not written" in printed
    assert "PDF/UA-1 error" not in printed
    assert not (book.root / "_book/report.pdf").exists()
    assert all(name in book.text("html") for name in NAMES)

    install_font(tmp_path / "fonts")
    status, printed = render()
    assert (status, "o font" in printed) == (0, False), printed
    assert all(name in book.text("pdf") for name in NAMES)
    assert '<path id="Triangles-' in book.read("_book/exhibits/fig-catch.svg")
    (tmp_path / "fonts/triangles.ttf").unlink()
    assert book.stale == []  # A clone needs no font to be current.


def test_only_text_that_the_pdf_would_print_can_stop_it(book):
    book.write("catch.csv", CATCH.replace(",".join(NAMES), "Line,Net,Trawl"))
    book.write("references.bib", "@book{a,\n title = {연승},\n year = 2001\n}\n")
    book.append(
        "index.qmd", '<!-- 延縄 -->\n\n::: {.content-visible when-format="html"}\n延縄\n:::'
    )
    book.render("pdf")
    assert "Trawl" in book.text("pdf")
    book.append("index.qmd", "See @a.")
    with pytest.raises(pipeline.RenderError, match=r"연승.*\(references.bib\)"):
        book.render("pdf")


def test_word_needs_no_font(book):
    book.render("docx")
    assert all(name in book.text("docx") for name in NAMES)


def test_the_warning_comes_before_any_model_runs(book, monkeypatch, capsys):
    def stop(_):
        raise InterruptedError

    monkeypatch.setattr(preparation, "update", stop)
    with pytest.raises(pipeline.RenderError):
        book.render()
    assert "No font on this computer" in capsys.readouterr().err


def test_the_warning_names_each_text_its_place_and_a_remedy(book, tmp_path):
    book.edit("assessment.yml", "test shark", "연승 shark")
    (warning,) = font_warnings(open_project(book.root))
    assert '"연승 shark" (assessment.yml, stock.name)' in warning
    assert '"อวนลอย" (catch.csv)' in warning
    assert fonts.FONT_PATHS in warning
    install_font(tmp_path / "fonts")
    assert font_warnings(open_project(book.root)) == []


def test_no_font_is_looked_for_when_the_books_own_will_do(book, monkeypatch):
    monkeypatch.delattr(fonts, "_font_files")
    book.write("catch.csv", CATCH.replace(",".join(NAMES), "Palangre côtière,Ярус,Δίχτυ"))
    assert font_warnings(open_project(book.root)) == []
