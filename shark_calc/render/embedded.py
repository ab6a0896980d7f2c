"""The embedded engine's typesetting: Pandoc with the extension's filters, then Typst or Word."""

import json
import re
import shutil
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from shark_calc.exhibits.fonts import ignores_system_fonts
from shark_calc.files import write_atomically
from shark_calc.render.book import HOUSE, WORK, Book
from shark_calc.render.book_settings import as_list
from shark_calc.render.errors import RenderError, UnsupportedError
from shark_calc.render.extension import EXTENSION
from shark_calc.render.flatten import unsupported_outputs
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import lay_out_house
from shark_calc.render.html.finish import finish_site
from shark_calc.render.html.site import write_site
from shark_calc.render.outline import Outline
from shark_calc.render.pandoc import pandoc
from shark_calc.render.title_page import written_title_page

_OWN = Path(__file__).with_name("embedded_filters")
_FILTERS = (EXTENSION / "house.lua", _OWN / "crossref.lua", EXTENSION / "house-late.lua")
_PARTIALS = ("numbering.typ", "typst-template.typ", "page.typ", "typst-show.typ")
_METADATA = HOUSE / "title-page.json"


def refuse_unsupported(freeze: Freeze, outline: Outline) -> None:
    """Name everything in the book that only Quarto can render."""
    refused = freeze.book.unsupported + outline.unsupported
    for chapter in freeze.book.chapters:
        if chapter.is_frozen and freeze.is_sealed(chapter):
            refused += unsupported_outputs(chapter.source, freeze.parts(chapter))
    if refused:
        listed = "".join(f"  {item}\n" for item in dict.fromkeys(refused))
        raise UnsupportedError(
            f"The embedded engine does not support:\n{listed}"
            "Rewrite these (docs/writing.md lists the syntax), or render with Quarto."
        )


def _metadata(book: Book) -> str:
    """As Quarto gives it to the filters and the templates."""
    page = written_title_page(book.config["book"])
    page["by-author"] = [{"name": {"literal": name}} for name in page.pop("authors")]
    page |= {"lang": book.title_page["lang"], "toc": True}
    return json.dumps({key: value for key, value in page.items() if value})


def _convert(book: Book, markdown: str, *arguments: str) -> bytes:
    options = [f"--lua-filter={path}" for path in _FILTERS] + [f"--metadata-file={_METADATA}"]
    options += [f"--metadata=extension:{EXTENSION}"]
    options += [f"--bibliography={name}" for name in book.bibliographies]
    options += [f"--csl={style}" for style in as_list(book.config.get("csl"))]
    return pandoc(book.root, markdown, *options, *arguments)


def _html(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    page = _convert(book, markdown, "--to=html", "--mathml", "--reference-location=block")
    write_site(book, re.split(r"^(?=<h1[ >])", page.decode(), flags=re.M)[1:], folder)
    for name in outline.pictures:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(book.root / name, folder / name)
    finish_site(book, outline, folder)


def _pdf(book: Book, outline: Outline, markdown: str, folder: Path) -> None:
    import typst

    source, template = book.root / WORK / "book.typ", book.root / WORK / "template.typ"
    partials = b"".join((EXTENSION / name).read_bytes() for name in _PARTIALS)
    write_atomically(template, partials + b"\n$body$\n")
    source.write_bytes(_convert(book, markdown, "--to=typst", f"--template={template}"))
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
    book, markdown = freeze.book, "\n\n".join(map(freeze.markdown, freeze.book.chapters))
    lay_out_house(freeze, outline)
    write_atomically(book.root / _METADATA, _metadata(book))
    setters = {"html": _html, "pdf": _pdf, "docx": _docx}
    with ThreadPoolExecutor() as pool:
        for job in [
            pool.submit(setters[format], book, outline, markdown, folder)
            for format, folder in folders.items()
        ]:
            job.result()
