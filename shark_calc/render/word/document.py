"""Finishing Pandoc's draft: title page, contents, running head, exhibits and page turns."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import docx
from docx.shared import Inches
from docx.text.paragraph import Paragraph

from shark_calc.assessment.workers import worker_count
from shark_calc.exhibits import store
from shark_calc.render.book import Book
from shark_calc.render.outline import Outline
from shark_calc.render.word.markup import elements, field, link, paragraph, run
from shark_calc.render.word.pictures import as_png
from shark_calc.render.word.styles import apply_house_style
from shark_calc.render.word.tables import table_xml

_TEXT_WIDTH_INCHES = 6.5
_FIRST_CONTENTS_BOOKMARK = 200_000
_LEVELS = {"Part": 1, "Heading1": 1, "Heading2": 2}
# Size and margins in twentieths of a point, as in the PDF.
_PAGES = {"portrait": (12240, 15840, 1440, 1440), "landscape": (15840, 12240, 1160, 1360)}


def _section(orientation: str) -> str:
    width, height, x, y = _PAGES[orientation]
    return (
        f'<w:sectPr><w:pgSz w:w="{width}" w:h="{height}" w:orient="{orientation}"/>'
        f'<w:pgMar w:top="{y}" w:right="{x}" w:bottom="{y}" w:left="{x}" w:header="720" '
        'w:footer="720" w:gutter="0"/></w:sectPr>'
    )


def _replace(element: Any, xml: str) -> None:
    for new in elements(xml):
        element.addprevious(new)
    element.getparent().remove(element)


def _set_markers(document: Any, root: Path, outline: Outline) -> None:
    figures = []
    for marker in document.element.xpath('//w:p[w:pPr/w:pStyle/@w:val="Marker"]'):
        kind, name, alt = [*marker.text.split(" ", 2), "", ""][:3]
        if kind == "start":  # Pandoc's own title block and contents stand above it.
            for element in [*marker.itersiblings(preceding=True), marker]:
                element.getparent().remove(element)
        elif kind == "contents":
            _replace(marker, _contents(document.element.body))
        elif kind == "section":
            _replace(marker, paragraph("Spacer", properties=_section(name)))
        elif (exhibit := store.describe(root, name))["kind"] == "table":
            _replace(marker, table_xml(exhibit, outline))
        else:
            figures.append((marker, name, exhibit | {"alt": alt}))
    with ThreadPoolExecutor(worker_count()) as pool:
        pictures = pool.map(as_png, (root / store.FOLDER / f"{name}.svg" for _, name, _ in figures))
        for (marker, _, exhibit), picture in zip(figures, pictures, strict=True):
            marker.clear_content()
            marker.style = "Figure"
            width = Inches(min(exhibit["width_in"], _TEXT_WIDTH_INCHES))
            shape = (
                Paragraph(marker, document).add_run().add_picture(io.BytesIO(picture), width=width)
            )
            shape._inline.docPr.set("descr", exhibit["alt"])


def _contents(body: Any) -> str:
    """A table of contents of links. Word adds the page numbers when it updates the field."""
    entries = []
    headings = body.xpath(f"w:p[w:pPr/w:pStyle[{' or '.join(f'@w:val={s!r}' for s in _LEVELS)}]]")
    for number, heading in enumerate(headings, _FIRST_CONTENTS_BOOKMARK):
        name, text = f"_Toc{number}", "".join(heading.xpath('.//*[local-name()="t"]/text()'))
        marks = (
            f'<w:bookmarkStart w:id="{number}" w:name="{name}"/><w:bookmarkEnd w:id="{number}"/>'
        )
        heading.extend(elements(marks))
        entries.append([f"TOC{_LEVELS[heading.style]}", link(name, run(text))])
    opening, closing = field(r'TOC \o "1-2" \t "Part,1" \h \z')
    entries[0][1] = opening + entries[0][1]
    entries[-1][1] += closing
    return paragraph("TOCHeading", run("Contents")) + "".join(paragraph(*e) for e in entries)


def _lay_out_pages(document: Any, facts: dict[str, Any]) -> None:
    body = document.element.body
    body.remove(body.get_or_add_sectPr())
    if ending := body.xpath("(w:p|w:tbl)[last()]/w:pPr/w:sectPr"):  # or an empty page would follow
        body.remove(ending[0].getparent().getparent())
    body.extend(ending or elements(_section("portrait")))
    # Word joins tables that touch, such as two numbered equations.
    for table in body.xpath(
        "w:tbl[following-sibling::*[self::w:p or self::w:tbl][1][self::w:tbl]]"
    ):
        table.addnext(*elements(paragraph("Spacer")))
    first = document.sections[0]
    first.different_first_page_header_footer = True
    opening, closing = field("PAGE")
    for part, xml in (
        (first.header, paragraph("Header", run(facts["title"]))),
        (first.footer, paragraph("Footer", opening + run("1") + closing)),
    ):
        _replace(part.paragraphs[0]._p, xml)


def finish_document(book: Book, outline: Outline, draft: bytes) -> bytes:
    """The Word report, in the house style."""
    document, facts = docx.Document(io.BytesIO(draft)), book.title_page
    apply_house_style(document.styles.element, facts["lang"])
    _set_markers(document, book.root, outline)
    _lay_out_pages(document, facts)
    properties = document.core_properties
    properties.title, properties.language = facts["title"][:255], facts["lang"]
    properties.author = "; ".join(facts["authors"])[:255]
    finished = io.BytesIO()
    document.save(finished)
    return finished.getvalue()
