"""Hashes of all that the finished book, or one of its web pages, shows."""

from pathlib import Path

from shark_calc.render.book import Chapter
from shark_calc.render.extension import EXTENSION
from shark_calc.render.fingerprint import digest, files_digest
from shark_calc.render.freeze import Freeze
from shark_calc.render.outline import Outline
from shark_calc.render.reads import untraceable
from shark_calc.render.render_lock import render_id
from shark_calc.render.resources import named_in_settings, named_in_text
from shark_calc.render.title_page import written_title_page


def _settings_hash(freeze: Freeze) -> str:
    book, here = freeze.book, Path(__file__).parent
    styles = (path for path in here.glob("*/**/*.*") if path.suffix not in {".py", ".pyc"})
    return digest(
        book.config,
        written_title_page(book.config["book"]),  # It may be dated today.
        named_in_settings(book),
        files_digest(here, styles),
        files_digest(EXTENSION, EXTENSION.iterdir()),
    )


def _chapter_hash(freeze: Freeze, chapter: Chapter) -> str:
    root, reads = freeze.book.root, freeze.reads[chapter.name]
    return digest(
        freeze.fingerprint(chapter),
        reads,
        # What cannot be traced is good only for the render that ran it.
        bool(untraceable(reads)) and render_id(root),
        named_in_text(root, chapter.name, freeze.best_markdown(chapter)),
    )


def book_hash(freeze: Freeze) -> str:
    """Changes with anything in the book. Ask once no chapter is left to run."""
    return digest(_settings_hash(freeze), [_chapter_hash(freeze, c) for c in freeze.book.chapters])


def page_hashes(freeze: Freeze, outline: Outline) -> dict[str, str]:
    """By page. Each also shows the other chapters' titles, and numbers from them."""
    shared = digest(_settings_hash(freeze), outline.chapters, outline.labels)
    return {c.page: digest(shared, _chapter_hash(freeze, c)) for c in freeze.book.chapters}
