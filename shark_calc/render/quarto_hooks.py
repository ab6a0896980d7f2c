"""What `quarto render` runs before and after its own work, as `_quarto.yml` tells it to.

Before: check the book, run the analyses and discard stale results, which Quarto then executes.
After: seal its results, finish its pages in the house style and replace `_book/`.
"""

import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import psutil

from shark_calc.assessment.update import update
from shark_calc.errors import SharkCalcError
from shark_calc.render.book import Book, Chapter, read_book
from shark_calc.render.embedded import refuse_unsupported, typeset
from shark_calc.render.errors import RenderError, explaining_disk_faults
from shark_calc.render.execute import execute
from shark_calc.render.freeze import Freeze, remove_tree
from shark_calc.render.house import edition, edition_laid_out, lay_out_house
from shark_calc.render.html.site import write_site
from shark_calc.render.outline import Outline, read_outline
from shark_calc.render.shelf import Shelf
from shark_calc.render.turn import end_turn, take_turn

_FORMATS = {".html": "html", ".pdf": "pdf", ".docx": "docx"}
_QUARTOS_OWN = ("*.html", "*.pdf", "*.docx", "site_libs", "search.json")


def _quarto_process() -> int:
    parents = psutil.Process().parents()
    return next((p for p in parents if p.name().startswith("deno")), parents[0]).pid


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
    update(root)
    stale = freeze.stale()
    for chapter in stale:
        freeze.discard(chapter)
    for chapter in freeze.book.chapters:
        _clear_thawed(root, chapter)
    # Quarto would run the cells of hidden blocks too, and none of a chapter that it is not given.
    execute(freeze, [c for c in stale if c.source.omits_blocks or not _renders_all()])
    lay_out_house(freeze, outline)


def _finish(book: Book, outline: Outline, staged: Path, format: str, folder: Path) -> None:
    name = book.output_name(format)
    if format == "html":
        # Pictures that the chapters name, and figures that are not exhibits.
        ignore = shutil.ignore_patterns(*_QUARTOS_OWN)
        shutil.copytree(staged, folder, ignore=ignore, dirs_exist_ok=True)
        pages = ((staged / c.page).read_text(encoding="utf-8") for c in book.chapters)
        bodies = [re.sub(r"(?s)\A.*?<body[^>]*>|</body>.*", "", page) for page in pages]
        write_site(book, outline, bodies, folder)
    elif format == "docx":
        from shark_calc.render.word.document import finish_document

        (folder / name).write_bytes(finish_document(book, outline, (staged / name).read_bytes()))
    else:
        shutil.copyfile(staged / name, folder / name)


def after(root: Path) -> None:
    freeze = Freeze(read_book(root))
    if edition(freeze) != edition_laid_out(root):
        raise RenderError("The project changed during the render. Render again.")
    for chapter in freeze.book.chapters:
        freeze.adopt(chapter)
        _clear_thawed(root, chapter)
    outline = read_outline(freeze.book)
    staged = Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"])
    suffixes = {Path(name).suffix for name in os.environ["QUARTO_PROJECT_OUTPUT_FILES"].split("\n")}
    shelf = Shelf(root, edition(freeze))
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


if __name__ == "__main__":
    try:
        with explaining_disk_faults(Path.cwd()):
            {"before": before, "after": after}[sys.argv[1]](Path.cwd().resolve())
    except SharkCalcError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
