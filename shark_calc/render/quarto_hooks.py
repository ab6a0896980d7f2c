"""What `quarto render` runs before and after its own work, as `_quarto.yml` tells it to.

Before: check the book, run the analyses and execute the stale chapters, recording what they read.
Quarto then executes those that only it can set.
After: seal its results, finish its pages in the house style and replace `_book/`.
"""

import json
import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import psutil

from shark_calc.assessment.update import outdated_if_refused, update
from shark_calc.errors import SharkCalcError
from shark_calc.files import write_atomically
from shark_calc.render.book import WORK, Book, Chapter, read_book
from shark_calc.render.embedded import refuse_unsupported, typeset
from shark_calc.render.errors import RenderError, explaining_disk_faults
from shark_calc.render.execute import execute
from shark_calc.render.fingerprint import digest
from shark_calc.render.font_check import book_font_warnings
from shark_calc.render.freeze import Freeze, remove_tree
from shark_calc.render.house import edition, lay_out_house
from shark_calc.render.html.finish import finish_site
from shark_calc.render.html.site import write_site
from shark_calc.render.outline import Outline, read_outline
from shark_calc.render.quarto import RUN_BY_US
from shark_calc.render.shelf import Shelf
from shark_calc.render.turn import end_turn, take_turn

_FORMATS = {".html": "html", ".pdf": "pdf", ".docx": "docx"}
_QUARTOS_OWN = ("*.html", "*.pdf", "*.docx", "site_libs", "search.json")
_HANDOVER = WORK / "before.json"
"""What `before` found, for `after`."""


def _quarto_process() -> int:
    parents = psutil.Process().parents()
    return next((p for p in parents if p.name().startswith("deno")), parents[0]).pid


def _was_run_by_hand() -> bool:
    return RUN_BY_US not in os.environ


def _names_formats() -> bool:
    options = psutil.Process(_quarto_process()).cmdline()
    return any(option.partition("=")[0] in {"--to", "-t"} for option in options)


def _renders_all() -> bool:
    """False for one chapter's page alone, which is what `quarto preview` asks for on a save."""
    return "QUARTO_PROJECT_RENDER_ALL" in os.environ


def _clear_thawed(root: Path, chapter: Chapter) -> None:
    """Quarto thaws through a folder beside the chapter, and would use results left in it."""
    folder = root / f"{chapter.name.removesuffix('.qmd')}_files"
    for part in (folder / "execute-results", *folder.glob("figure-*/")):
        remove_tree(part)
    with suppress(OSError):
        folder.rmdir()


def before(root: Path) -> None:
    take_turn(root, _quarto_process())
    freeze = Freeze(read_book(root))
    outline = read_outline(freeze.book)
    if _was_run_by_hand():  # Or `shark-calc render` has said so.
        for warning in book_font_warnings(freeze.book, freeze.settings):
            print(f"Warning: {warning}", file=sys.stderr)
    update(root)
    for chapter in freeze.book.chapters:
        _clear_thawed(root, chapter)
    # Quarto runs none of a chapter that it is not given.
    execute(freeze, freeze.stale(), quarto_follows=_renders_all())
    pdf_refusal = lay_out_house(freeze, outline)
    found = [_sources(freeze), freeze.reads, edition(freeze), pdf_refusal]
    write_atomically(root / _HANDOVER, json.dumps(found))


def _sources(freeze: Freeze) -> str:
    return digest(freeze.book.config, [freeze.fingerprint(c) for c in freeze.book.chapters])


def _finish(book: Book, outline: Outline, staged: Path, format: str, folder: Path) -> None:
    name = book.output_name(format)
    if format == "html":
        # Pictures that the chapters name, and figures that are not exhibits.
        ignore = shutil.ignore_patterns(*_QUARTOS_OWN)
        shutil.copytree(staged, folder, ignore=ignore, dirs_exist_ok=True)
        pages = ((staged / c.page).read_text(encoding="utf-8") for c in book.chapters)
        bodies = [re.sub(r"(?s)\A.*?<body[^>]*>|</body>.*", "", page) for page in pages]
        write_site(book, bodies, folder)
        finish_site(book, outline, folder)
    elif format == "docx":
        from shark_calc.render.word.document import finish_document

        (folder / name).write_bytes(finish_document(book, outline, (staged / name).read_bytes()))
    else:
        shutil.copyfile(staged / name, folder / name)


def after(root: Path) -> None:
    freeze = Freeze(read_book(root))
    sources, freeze.reads, book_edition, pdf_refusal = json.loads((root / _HANDOVER).read_bytes())
    if _sources(freeze) != sources:
        raise RenderError("The project changed during the render. Render again.")
    for chapter in freeze.book.chapters:
        _clear_thawed(root, chapter)
    freeze.confirm()
    for chapter in freeze.book.chapters:
        freeze.adopt(chapter)
    outline = read_outline(freeze.book)
    staged = Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"])
    suffixes = {Path(name).suffix for name in os.environ["QUARTO_PROJECT_OUTPUT_FILES"].split("\n")}
    shelf = Shelf(root, book_edition)
    drafts = shelf.drafts(format for suffix, format in _FORMATS.items() if suffix in suffixes)
    if _renders_all():
        for format, folder in drafts.items():
            _finish(freeze.book, outline, staged, format, folder)
    else:
        refuse_unsupported(freeze, outline)
        typeset(freeze, outline, drafts)
    for folder in drafts.values():  # `quarto preview` serves Quarto's own folder.
        shutil.copytree(folder, staged, dirs_exist_ok=True)
    freeze.prune()
    shelf.publish(drafts, "quarto" if _renders_all() else "embedded")
    end_turn(root, _quarto_process())
    for format in drafts:
        print(f"Wrote {shelf.folder / freeze.book.output_name(format)}")
    if pdf_refusal and _renders_all() and not _names_formats():
        raise RenderError(pdf_refusal)


if __name__ == "__main__":
    try:
        with explaining_disk_faults(Path.cwd()), outdated_if_refused(Path.cwd()):
            {"before": before, "after": after}[sys.argv[1]](Path.cwd().resolve())
    except SharkCalcError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
