"""The fonts and facts that the filters and templates read, laid in the project for both engines."""

import json
from pathlib import Path

from shark_calc.exhibits.fonts import book_fonts
from shark_calc.files import write_atomically
from shark_calc.render.book import HOUSE
from shark_calc.render.book_settings import FIRST_RELEASE_FILE, format_settings
from shark_calc.render.font_check import pdf_fonts
from shark_calc.render.freeze import Freeze
from shark_calc.render.outline import Outline
from shark_calc.render.word.pictures import as_png, width_inches


def lay_out_house(freeze: Freeze, outline: Outline) -> str:
    """Write the fonts, Word's pictures and `book.json`. Returns why there can be no PDF, if so."""
    book = freeze.book
    fallback, pdf_refusal = pdf_fonts(freeze)
    frozen = (chapter for chapter in book.chapters if chapter.is_frozen)
    drawn = {name for name in outline.pictures if name.endswith(".svg")}
    drawings = {name: as_png(book.root / name, system_fonts=True) for name in sorted(drawn)}
    facts = {
        "fonts": fallback.families,
        "contents_depth": (book.config | format_settings(book.config, "typst")).get("toc-depth", 2),
        "has_pdf": not pdf_refusal,
        "drawing_widths": {name: f"{width_inches(png):.2f}in" for name, png in drawings.items()},
        "chapters": outline.chapters,
        "listed_works": outline.listed_works,
        "labels": outline.labels,
        "frozen": {c.name: freeze.result_file(c).relative_to(book.root).as_posix() for c in frozen},
        "conditions": {k: v for c in book.chapters for k, v in c.source.conditions.items()},
    }
    files = {"book.json": json.dumps(facts, ensure_ascii=False).encode()}
    files |= {f"fonts/{path.name}": path.read_bytes() for path in book_fonts()}
    files |= {
        f"fonts/{n}{f.path.suffix}": f.path.read_bytes() for n, f in enumerate(fallback.fonts)
    }
    files |= {f"pictures/{name}.png": png for name, png in drawings.items()}
    folder = book.root / HOUSE
    wanted = {book.root / FIRST_RELEASE_FILE, *(folder / name for name in files)}
    for path in set(filter(Path.is_file, folder.rglob("*"))) - wanted:
        path.unlink()  # Someone else's files could be read as ours.
    for name, content in files.items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != content:
            write_atomically(path, content)
    return pdf_refusal
