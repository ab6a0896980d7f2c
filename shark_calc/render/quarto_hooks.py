"""What `quarto render` and `quarto preview` run before and after their own work.

Before: check the book, run the analyses and execute the stale chapters, which the extension's
engine then hands to Quarto.
After: add the exhibits and the reviewer's tools to what Quarto wrote, and replace `_book/`.
"""

import json
import re
import shutil
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from shark_calc.assessment.update import outdated_if_refused
from shark_calc.errors import SharkCalcError
from shark_calc.files import write_atomically
from shark_calc.render import quarto_call
from shark_calc.render.book import FORMATS, WORK, Book, read_book
from shark_calc.render.book_folder import BookFolder, link_downloads
from shark_calc.render.book_hash import book_hash, page_hashes
from shark_calc.render.errors import RenderError, SourceError, explaining_disk_faults
from shark_calc.render.extension import install_extension
from shark_calc.render.fingerprint import digest
from shark_calc.render.freeze import Freeze
from shark_calc.render.house import lay_out_house
from shark_calc.render.html.finish import finish_site
from shark_calc.render.outline import Outline
from shark_calc.render.preparation import prepare
from shark_calc.render.quarto import run_quarto
from shark_calc.render.render_lock import acquire_lock, release_lock

_BEFORE_RENDER = WORK / "before.json"
"""What `before` found, for `after`."""
_PAGES = WORK / "pages.json"
"""The hash of each page in Quarto's output folder, which it may render one at a time."""
_LEFT_RAW = re.compile(r'unresolved-ref">\?([^<]+)<|<span class="math \w+">(\$[^<]*)')


def _sources(freeze: Freeze) -> str:
    return digest(freeze.book.config, [freeze.fingerprint(c) for c in freeze.book.chapters])


def before(root: Path) -> None:
    quarto_call.refuse_what_cannot_be_made(read_book(root))
    acquire_lock(root, quarto_call.quarto_process())
    freeze = Freeze(read_book(root))
    if install_extension(freeze.book):
        raise RenderError("Quarto had read the old files already. Render again.")
    outline = prepare(freeze, warn_of_fonts=quarto_call.was_run_by_hand())
    found = {
        "sources": _sources(freeze),
        "outline": asdict(outline),
        "book_hash": book_hash(freeze),
        "page_hashes": page_hashes(freeze, outline),
        "pdf_refusal": lay_out_house(freeze, outline),
    }
    write_atomically(root / _BEFORE_RENDER, json.dumps(found))


def _left_raw(folder: Path, pages: set[str]) -> list[str]:
    """References and formulas of which Quarto only warns."""
    return [
        f"{page}: @{label} labels nothing." if label else f"{page}: Pandoc cannot set {formula}."
        for page in sorted(pages)
        for label, formula in _LEFT_RAW.findall((folder / page).read_text(encoding="utf-8"))
    ]


def _outdated_pages(root: Path, folder: Path, hashes: dict[str, str], new: set[str]) -> list[str]:
    known: dict[str, str] = {}
    with suppress(OSError, ValueError, TypeError):
        known = dict(json.loads((root / _PAGES).read_bytes()))
    stamps = {page: digest(hash, folder) for page, hash in hashes.items()}
    known |= {page: stamps[page] for page in new}
    write_atomically(root / _PAGES, json.dumps(known))
    return [p for p in stamps if known.get(p) != stamps[p] or not (folder / p).is_file()]


def _finish(book: Book, outline: Outline, folder: Path, format: str, draft: Path) -> None:
    """Complete a format in Quarto's folder, which `quarto preview` serves, and copy it."""
    name = book.output_name(format)
    if format == "html":
        finish_site(book, outline, folder)
        link_downloads(book, folder)
        shutil.copytree(folder, draft, dirs_exist_ok=True)
        for other in ("pdf", "docx"):
            (draft / book.output_name(other)).unlink(missing_ok=True)
        return
    if format == "docx":
        from shark_calc.render.word.document import finish_document

        write_atomically(
            folder / name, finish_document(book, outline, (folder / name).read_bytes())
        )
    shutil.copyfile(folder / name, draft / name)


def after(root: Path) -> None:
    freeze = Freeze(read_book(root))
    book, found = freeze.book, json.loads((root / _BEFORE_RENDER).read_bytes())
    if _sources(freeze) != found["sources"]:
        raise RenderError("The project changed during the render. Render again.")
    freeze.confirm()
    folder, written = quarto_call.output_folder(), quarto_call.output_files(root)
    pages = written & found["page_hashes"].keys()
    formats = [f for f in FORMATS if (pages if f == "html" else book.output_name(f) in written)]
    if pdf_refusal := found["pdf_refusal"] if "pdf" in formats else "":
        formats.remove("pdf")
        (folder / book.output_name("pdf")).unlink()  # The template set only a stand-in.
    problems = _left_raw(folder, pages)
    if problems and pages == found["page_hashes"].keys():
        raise SourceError("\n".join([*problems, "Correct that chapter, and render again."]))
    # One page alone may only lack the others' labels.
    if pages and (problems or _outdated_pages(root, folder, found["page_hashes"], pages)):
        print("Other pages are out of date too, so all are rendered.", file=sys.stderr)
        run_quarto(root, "html")
    elif formats:
        book_folder = BookFolder(book, found["book_hash"])
        drafts = book_folder.drafts(formats)
        for format, draft in drafts.items():
            _finish(book, Outline(**found["outline"]), folder, format, draft)
        freeze.prune()
        book_folder.publish(drafts, "quarto")
        if quarto_call.was_run_by_hand():
            for format in formats:
                print(f"Wrote {book_folder.path / book.output_name(format)}")
    release_lock(root, quarto_call.quarto_process())
    if pdf_refusal:
        raise RenderError(pdf_refusal)


def main(step: str) -> None:
    try:
        with explaining_disk_faults(Path.cwd()), outdated_if_refused(Path.cwd()):
            {"before": before, "after": after}[step](Path.cwd().resolve())
    except SharkCalcError as error:
        release_lock(Path.cwd(), quarto_call.quarto_process())  # A preview lives on.
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)


if __name__ == "__main__":  # Projects of release 0.1.0 name this module in `_quarto.yml`.
    main(sys.argv[1])
