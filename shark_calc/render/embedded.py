"""The embedded engine's typesetting: Pandoc, then Typst or the house's own finishing."""

import re
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from shark_calc.exhibits.fonts import ignores_system_fonts
from shark_calc.render.book import HOUSE, WORK, Book, as_list
from shark_calc.render.errors import RenderError, UnsupportedError
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import lay_out_house
from shark_calc.render.html.finish import finish_site
from shark_calc.render.html.site import write_site
from shark_calc.render.outline import Outline
from shark_calc.render.pandoc import pandoc


def refuse_unsupported(freeze: Freeze, outline: Outline) -> None:
    """Name everything in the book that only Quarto can render."""
    refused = freeze.book.unsupported + outline.unsupported
    refused += [
        f"{chapter.name}: a cell's output that is neither text nor an exhibit"
        for chapter in freeze.book.chapters
        if freeze.is_current(chapter) and freeze.needs_quarto(chapter)
    ]
    if refused:
        listed = "".join(f"  {item}\n" for item in dict.fromkeys(refused))
        raise UnsupportedError(
            f"The embedded engine does not support:\n{listed}"
            "Rewrite these (docs/rendering.md lists the syntax), or render with Quarto."
        )


def _convert(book: Book, markdown: str, *arguments: str) -> bytes:
    options = [f"--lua-filter={HOUSE / 'house.lua'}", f"--metadata=lang:{book.title_page['lang']}"]
    options += [f"--bibliography={name}" for name in book.bibliographies]
    options += [f"--csl={style}" for style in as_list(book.config.get("csl"))]
    return pandoc(book.root, markdown, *options, *arguments)


def _html(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    page = _convert(book, markdown, "--to=html", "--mathml", "--reference-location=block")
    write_site(book, re.split(r"^(?=<h1[ >])", page.decode(), flags=re.M)[1:], folder)
    finish_site(book, outline, folder)


def _pdf(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    import typst

    source = book.root / WORK / "book.typ"
    template = f"--template={HOUSE / 'template.typ'}"
    source.write_bytes(_convert(book, markdown, "--to=typst", template))
    try:
        document = typst.compile(
            str(source),
            root=str(book.root),
            font_paths=[str(book.root / HOUSE / "fonts")],
            ignore_system_fonts=ignores_system_fonts(),
            pdf_standards=["ua-1"],
        )
    except typst.TypstError as error:
        raise RenderError(f"Typst cannot set the PDF.\n{error.diagnostic}") from None
    (folder / book.output_name("pdf")).write_bytes(document)


def _docx(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    from shark_calc.render.word.document import finish_document

    draft = _convert(book, markdown, "--to=docx")
    (folder / book.output_name("docx")).write_bytes(finish_document(book, outline, draft))


def typeset(freeze: Freeze, outline: Outline, folders: Mapping[str, Path]) -> None:
    """Set the frozen book in each format at once, each into its own folder."""
    print(f"Typesetting {', '.join(folders)}", file=sys.stderr)
    lay_out_house(freeze, outline)
    book, markdown = freeze.book, "\n\n".join(map(freeze.markdown, freeze.book.chapters))
    setters = {"html": _html, "pdf": _pdf, "docx": _docx}
    with ThreadPoolExecutor() as pool:
        for job in [
            pool.submit(setters[format], book, outline, markdown, folder)
            for format, folder in folders.items()
        ]:
            job.result()
