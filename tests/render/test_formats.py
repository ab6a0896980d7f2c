"""What the reader of each format gets."""

import csv
import re

import pytest
from pypdf import PdfWriter

from shark_calc.render.book import FORMATS, read_book
from shark_calc.render.outline import read_outline

RAW_MARKUP = r":::|\{#|\{python\}|\.computed|@(?:fig|tbl|sec|eq)-"


@pytest.fixture(params=["rendered", "quarto_rendered"])
def either(request):
    """The sample, by each engine."""
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("format", FORMATS)
def test_numbers_references_and_citations_are_printed(either, format):
    text = either.text(format)
    assert "The total is 1,629.5 t (Figure 1.1, Table 1.1)" in text
    assert "See Chapter 1, Section 1.1, Figure 1.1, Table A.1 and Appendix A" in text
    assert "follows Equation 1.1 (Schaefer 1954)" in text
    assert "Table 1.2. Symbols." in text
    assert "Some Aspects of the Dynamics" in text
    assert "Sample (2000a)" in text
    assert "(Sample 2000b)" in text
    assert not re.search(RAW_MARKUP, text)


@pytest.mark.parametrize("format", FORMATS)
def test_blocks_follow_their_conditions(either, format):
    text = either.text(format)
    assert "No production model was fitted." in text
    assert "Production" not in text
    assert ("Only the web pages" in text) == (format == "html")


@pytest.mark.parametrize("format", FORMATS)
def test_a_users_words_stay_text(either, format):
    def letters(text):  # Lines break anywhere, and prose curls its apostrophes.
        return text.replace(" ", "").replace("’", "'")

    text, name = letters(either.text(format)), letters(either.name)
    assert f"{name}Asample" in text  # the title page
    assert f"for{name}." in text  # a sentence
    assert f"Names{name}−1.50" in text  # a cell
    assert f"{name}†Differs" in text  # a table's note


def test_each_exhibit_offers_its_data_and_no_formula(rendered):
    links = re.findall(r'href="\.\./(\S+\.csv)"', rendered.read("_book/chapters/catch.html"))
    assert links[:2] == ["exhibits/fig-catch.csv", "exhibits/tbl-names.csv"]
    with (rendered.root / "_book" / links[1]).open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["Name"] for row in rows] == [rendered.name, "'=SUM(A1)"]
    assert [row["Fit: BMSY"] for row in rows] == ["-1.5", "2.5"]


def test_the_pdf_is_tagged_ua1_with_title_language_bookmarks_and_alt_text(either):
    pdf = either.pdf
    catalog = pdf.root_object
    assert b"<pdfuaid:part>1</pdfuaid:part>" in catalog["/Metadata"].get_data()
    title = either.name.replace("{{", "{ {").replace("}}", "} }")
    assert (pdf.metadata.title, catalog["/Lang"]) == (title, "en-US")
    chapters = [item.title for item in pdf.outline if not isinstance(item, list)]
    assert chapters == ["Summary", "1 Catch", "References", "Appendix A Ages"]

    def tags(node):
        node = node.get_object()
        if isinstance(node, list):
            yield from (tag for child in node for tag in tags(child))
        elif isinstance(node, dict) and "/K" in node:
            yield node.get("/S"), node.get("/Alt")
            yield from tags(node["/K"])

    found = list(tags(catalog["/StructTreeRoot"]))
    assert ("/Figure", f"Catch of {either.name} peaks at 1411.") in found
    assert {"/H1", "/H2", "/Table", "/TH", "/Formula"} <= {tag for tag, _ in found}
    assert all(alt for tag, alt in found if tag == "/Formula")


def test_verapdf_passes_the_pdf_and_fails_one_without_tags(either, pdf_faults, tmp_path):
    assert pdf_faults(either.root / "_book/report.pdf") == []
    untagged = PdfWriter()
    untagged.add_page(either.pdf.pages[1])
    untagged.write(tmp_path / "untagged.pdf")
    assert pdf_faults(tmp_path / "untagged.pdf") != []


def test_the_pdf_repeats_headers_turns_wide_tables_and_has_no_blank_page(either):
    pages = [(page.extract_text(), page.mediabox) for page in either.pdf.pages]
    long = [text for text, _ in pages if re.search(r"Age \d", text)]
    assert len(long) > 1
    assert all("Survivors" in text and "Adults" in text for text in long)
    (turned,) = (text for text, box in pages if box.width > box.height)
    assert "A.1 Scenarios" in turned  # The heading goes along.
    assert turned.count("12345678") == 13
    assert "Appendix A Ages" in long[1]  # the running head
    assert [text for text, _ in pages if "A.1, continued" in text] == long[1:]
    assert all(len(text.replace(either.pdf.metadata.title, "").split()) > 1 for text, _ in pages)


def test_both_engines_print_the_same_dusky_book(dusky_book, quarto):
    for format in ("html", "pdf"):
        numbers = dusky_book("embedded").numbers(format)
        assert dusky_book("quarto").numbers(format) == numbers
        assert {"Table 5.18", "Equation 5.6", "Appendix E"} < numbers


@pytest.mark.parametrize("way", ["embedded", "quarto"], indirect=True)
def test_the_dusky_pdf_is_valid_and_has_every_caption(dusky_book, way, pdf_faults):
    book = dusky_book(way)
    assert pdf_faults(book.root / "_book/report.pdf") == []
    pages = [" ".join(page.extract_text().split()) for page in book.pdf.pages]
    text = " ".join(pages)
    labels = read_outline(read_book(book.root)).labels
    for label in (name for name in labels if name.startswith(("tbl-", "fig-"))):
        assert f"{' '.join(labels[label]['text'].split())}. " in text, label
    for page in pages:  # A table's first page does not say that it is continued.
        assert all(f"{name}. " not in page for name in re.findall(r"(Table \S+), continued", page))
    assert re.findall(rf"{RAW_MARKUP}|[_^]\{{", text) == []
    assert min(map(len, pages)) > len("Dusky shark stock assessment 5 Stock assessment 100")


def test_word_has_native_tables_equations_and_captions(either):
    word = either.word
    find = word.element.xpath
    assert len(find("//w:tc//m:oMathPara")) == 2
    long = max(word.tables, key=lambda table: len(table.rows))
    assert [cell.text for cell in long.rows[2].cells] == ["Age 0", "1.00"]
    assert len(long._tbl.xpath("w:tr/w:trPr/w:tblHeader")) == 1
    assert find("//w:tc//w:tbl") == []  # A table inside another cannot repeat its header.
    for table in word.tables:  # Word calls a file damaged if a row misses the grid.
        assert {len(row.cells) for row in table.rows} == {len(table.columns)}
    captions = [p.text for p in word.paragraphs if p.style.name == "Table Caption"]
    assert captions[-1] == "Table\u00a0A.2. A wide table."
    assert sum("SEQ Table" in code for code in find("//w:instrText/text()")) == len(captions) == 4
    assert find("//wp:docPr/@descr") == [f"Catch of {either.name} peaks at 1411."]
    assert [s.page_width > s.page_height for s in word.sections] == [False, True]


def test_every_word_reference_leads_to_a_bookmark(either):
    find = either.word.element.xpath
    bookmarks = find("//w:bookmarkStart/@w:name")
    fields = re.findall(r"REF (\S+)", " ".join(find("//w:instrText/text()")))
    assert len(fields) > 5
    assert {*fields, *find("//w:hyperlink/@w:anchor")} <= set(bookmarks)
    assert len(set(bookmarks)) == len(bookmarks)
