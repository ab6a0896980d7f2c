"""Which formats show a block, by Quarto's `.content-visible` and `.content-hidden`."""

from typing import Any

from shark_calc.render.book import FORMATS, Book, Chapter
from shark_calc.render.book_settings import active_profiles
from shark_calc.render.pandoc_tree import Node, attributes


def _holds(kind: str, value: str, format: str, book: Book, chapter: Chapter) -> bool:
    if kind == "format":
        return value.partition(":")[0].replace("typst", "pdf") == format
    if kind == "profile":
        return value in active_profiles(book.config)
    setting: Any = book.config | chapter.source.front_matter
    for key in value.split("."):
        setting = isinstance(setting, dict) and setting.get(key)
    return setting is True


def formats_showing(within: tuple[Node, ...], book: Book, chapter: Chapter) -> set[str]:
    """The formats that show what these blocks hold."""
    shown = set(FORMATS)
    for _, classes, keys in map(attributes, within):
        if not {"content-visible", "content-hidden"} & {*classes}:
            continue
        conditions = [(*key.split("-", 1), value) for key, value in keys.items() if "-" in key]
        for format in FORMATS:
            matches = all(
                _holds(kind, value, format, book, chapter) == (word == "when")
                for word, kind, value in conditions
                if word in {"when", "unless"}
            )
            if matches != ("content-visible" in classes):
                shown.discard(format)
    return shown
