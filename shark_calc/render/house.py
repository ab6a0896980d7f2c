"""The house style's files, laid in the project where either engine can read them."""

import json
from pathlib import Path

from shark_calc.exhibits.fonts import book_fonts
from shark_calc.files import write_atomically
from shark_calc.render.book import HOUSE, as_list
from shark_calc.render.fingerprint import digest, files_digest
from shark_calc.render.freeze import Freeze
from shark_calc.render.outline import Outline

ASSETS = Path(__file__).with_name("assets")


def edition(freeze: Freeze) -> str:
    """Changes with anything that the finished book shows."""
    book = freeze.book
    named = [book.root / name for name in (*book.bibliographies, *as_list(book.config.get("csl")))]
    return digest(
        book.config,
        book.title_page,
        [freeze.fingerprint(chapter) for chapter in book.chapters],
        [files_digest(path.parent, [path]) for path in named],
        files_digest(ASSETS, ASSETS.iterdir()),
    )


def lay_out_house(freeze: Freeze, outline: Outline) -> None:
    """Write the filter, the templates and the fonts, and `book.json`, which they read."""
    book = freeze.book
    sources = [chapter.source for chapter in book.chapters]
    cells = [cell for source in sources for cell in source.cells if "label" in cell.options]
    facts = book.title_page | {
        "edition": edition(freeze),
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
    for name, content in files.items():
        path = book.root / HOUSE / name
        if not path.is_file() or path.read_bytes() != content:
            write_atomically(path, content)


def edition_laid_out(root: Path) -> str:
    return json.loads((root / HOUSE / "book.json").read_bytes())["edition"]
