"""The embedded engine's typesetting: Pandoc, then Typst or the house's own finishing."""

import re
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from shark_calc.render.book import HOUSE, WORK, Book
from shark_calc.render.errors import RenderError
from shark_calc.render.html.site import write_site
from shark_calc.render.outline import Outline
from shark_calc.render.pandoc import pandoc


def _convert(book: Book, markdown: str, *arguments: str) -> bytes:
    options = [f"--lua-filter={HOUSE / 'house.lua'}", f"--metadata=lang:{book.title_page['lang']}"]
    if book.bibliographies:
        options += ["--citeproc", "--metadata=link-citations"]
        options += [f"--bibliography={name}" for name in book.bibliographies]
    if style := book.config.get("csl"):
        options.append(f"--csl={style}")
    return pandoc(book.root, markdown, *options, *arguments)


def _html(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    page = _convert(book, markdown, "--to=html", "--mathml", "--reference-location=block")
    write_site(book, outline, re.split(r"^(?=<h1[ >])", page.decode(), flags=re.M)[1:], folder)


def _pdf(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    import typst

    source = book.root / WORK / "book.typ"
    template = f"--template={HOUSE / 'template.typ'}"
    source.write_bytes(_convert(book, markdown, "--to=typst-citations", template))
    try:
        document = typst.compile(
            str(source),
            root=str(book.root),
            font_paths=[str(book.root / HOUSE / "fonts")],
            pdf_standards=["ua-1"],
        )
    except typst.TypstError as error:
        raise RenderError(f"Typst cannot set the PDF.\n{error.diagnostic}") from None
    (folder / book.output_name("pdf")).write_bytes(document)


def _docx(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    from shark_calc.render.word.document import finish_document

    draft = _convert(book, markdown, "--to=docx")
    (folder / book.output_name("docx")).write_bytes(finish_document(book, outline, draft))


def typeset(book: Book, outline: Outline, markdown: str, folders: Mapping[str, Path]) -> None:
    """Set the executed book in each format at once, each into its own folder."""
    setters = {"html": _html, "pdf": _pdf, "docx": _docx}
    with ThreadPoolExecutor() as pool:
        for job in [
            pool.submit(setters[format], book, outline, markdown, folder)
            for format, folder in folders.items()
        ]:
            job.result()
