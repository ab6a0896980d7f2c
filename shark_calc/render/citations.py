"""What `@name` may stand for, besides a label."""

import re

from shark_calc.render.book import Book
from shark_calc.render.book_settings import as_list
from shark_calc.render.source import Line, read_text

# In BibTeX, or in CSL's JSON or YAML.
_KEY = re.compile(
    r"""^\s*@\w+\s*[{(]\s*([^,\s]+)\s*, | (?:^|[{,])[\s-]*"?id"?\s*:\s*["']?([^"',\s]+)""",
    re.MULTILINE | re.VERBOSE,
)
_EXAMPLE = re.compile(r"\s*\(@(\w+)\)\s")


def citation_keys(book: Book) -> set[str]:
    """The keys in the bibliographies, and under `references` in the settings."""
    texts = (read_text(book.root / name, "_quarto.yml") for name in book.bibliographies)
    settings = (book.config, *(chapter.source.front_matter for chapter in book.chapters))
    listed = (work for given in settings for work in as_list(given.get("references")))
    keys = {"".join(found) for text in texts for found in _KEY.findall(text)}
    return keys | {str(work.get("id")) for work in listed if isinstance(work, dict)}


def example_names(book: Book) -> set[str]:
    """The items of Pandoc's numbered example lists, which begin as `(@name)`."""
    pieces = (piece for chapter in book.chapters for piece in chapter.source.pieces)
    found = (_EXAMPLE.match(piece.text) for piece in pieces if isinstance(piece, Line))
    return {example[1] for example in found if example}
