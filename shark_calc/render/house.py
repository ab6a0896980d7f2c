"""The house style's files, laid in the project where either engine can read them."""

import json
from pathlib import Path

from shark_calc.exhibits.fonts import book_fonts
from shark_calc.files import write_atomically
from shark_calc.render.book import HOUSE
from shark_calc.render.fingerprint import digest, files_digest
from shark_calc.render.font_check import pdf_fonts
from shark_calc.render.freeze import Freeze
from shark_calc.render.outline import Outline
from shark_calc.render.reads import untraceable
from shark_calc.render.resources import named_in_settings, named_in_text
from shark_calc.render.turn import turn_name

ASSETS = Path(__file__).with_name("assets")


def edition(freeze: Freeze) -> str:
    """Changes with anything that the finished book shows. Ask once no chapter is left to run."""
    book = freeze.book
    return digest(
        book.config,
        book.title_page,
        [freeze.fingerprint(chapter) for chapter in book.chapters],
        freeze.reads,
        # What cannot be traced is good only for the render that ran it.
        any(map(untraceable, freeze.reads.values())) and turn_name(book.root),
        [named_in_text(book.root, c.name, freeze.best_markdown(c)) for c in book.chapters],
        named_in_settings(book),
        files_digest(ASSETS.parent, [*ASSETS.iterdir(), *ASSETS.parent.glob("html/**/*.*[lsy]")]),
    )


def lay_out_house(freeze: Freeze, outline: Outline) -> str:
    """Write the filter, the templates and the fonts, and `book.json`, which they read.

    Returns why there can be no PDF, if so.
    """
    book = freeze.book
    fallback, pdf_refusal = pdf_fonts(freeze)
    sources = [chapter.source for chapter in book.chapters]
    cells = [cell for source in sources for cell in source.cells if "label" in cell.options]
    facts = book.title_page | {
        "fonts": fallback.families,
        "pdf_refusal": " ".join(pdf_refusal.split()),
        "chapters": outline.chapters,
        "labels": outline.labels,
        "works": list(dict.fromkeys(outline.works)),
        "places_works": outline.places_works,
        "captions": {cell.options["label"]: cell.caption for cell in cells if cell.caption},
        "conditions": {k: shown for source in sources for k, shown in source.conditions.items()},
    }
    files = {"book.json": json.dumps(facts, ensure_ascii=False).encode()}
    files |= {path.name: path.read_bytes() for path in ASSETS.iterdir()}
    files |= {f"fonts/{path.name}": path.read_bytes() for path in book_fonts()}
    files |= {
        f"fonts/{n}{f.path.suffix}": f.path.read_bytes() for n, f in enumerate(fallback.fonts)
    }
    if pdf_refusal:  # Quarto would give up the other formats with it.
        files["quarto.yml"] = files["quarto.yml"].partition(b"  typst:")[0]
    folder = book.root / HOUSE
    wanted = {folder / name for name in files}
    for path in list(folder.rglob("*")):  # Someone else's files could be read as ours.
        if path.is_file() and path not in wanted:
            path.unlink()
    for name, content in files.items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != content:
            write_atomically(path, content)
    return pdf_refusal
