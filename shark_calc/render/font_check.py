"""Finding text that no font on this computer can print."""

import re
from typing import Any

from shark_calc.exhibits import store
from shark_calc.exhibits.fonts import (
    FONT_PATHS,
    Fallback,
    beyond,
    fallback_fonts,
    ignores_system_fonts,
)
from shark_calc.exhibits.names import find_names, strings_in
from shark_calc.inputs.project import Project
from shark_calc.render.book import Book
from shark_calc.render.freeze import Freeze
from shark_calc.render.source import Line, read_text

Texts = dict[tuple[str, str], None]
"""Places and their texts, in order."""
_WORK = re.compile(r"^\s*@\w+\s*[{(]\s*([^,\s]+)\s*,(.*?)(?=^\s*@|\Z)", re.M | re.S)
_FIELD = re.compile(r"\b(?:author|editor|title|booktitle|journal|publisher)\s*=\s*(.*)", re.I)
_MOST_NAMED = 5
_LONGEST_QUOTE = 40
_REMEDY = (
    "Install a font for that script (such as Noto Sans CJK or Noto Sans Thai), or set "
    f"{FONT_PATHS} to a folder that holds one. Or write the text in Latin letters."
)


def font_warnings(project: Project) -> list[str]:
    """A warning for the names in the settings and the tables that no font here can print."""
    return _warnings(_project_texts(project))


def book_font_warnings(book: Book, project: Project) -> list[str]:
    """The same, with the title page and the chapters' own words."""
    return _warnings(_project_texts(project) | _book_texts(book))


def pdf_fonts(freeze: Freeze) -> tuple[Fallback, str]:
    """The system's fonts that the executed book needs, and why it can have no PDF, if so."""
    book = freeze.book
    texts = _needing_fonts("_quarto.yml", book.title_page)
    printed = {chapter.name: _printed(freeze.markdown(chapter)) for chapter in book.chapters}
    for chapter, markdown in printed.items():
        exhibits = [store.describe(book.root, name) for name in sorted(store.names_in(markdown))]
        # A figure is drawn already, and a searchable table is for the web pages alone.
        tables = [e for e in exhibits if e["kind"] == "table" and beyond(str(e))]
        texts |= _needing_fonts(chapter, [tables, markdown.splitlines()])
    cited = set(re.findall(r"@([\w:-]*\w)", "\n".join(printed.values())))
    for name in book.bibliographies:
        works = _WORK.findall(read_text(book.root / name, "_quarto.yml"))
        texts |= _needing_fonts(name, [_FIELD.findall(work) for key, work in works if key in cited])
    fallback = fallback_fonts(beyond("".join(text for _, text in texts)))
    if not fallback.missing or _typst_can_set(fallback.missing):
        return fallback, ""
    named = _named(texts, fallback.missing)
    return (
        fallback,
        f"The PDF was not written: no font on this computer can print\n{named}{_REMEDY}",
    )


def _printed(markdown: str) -> str:
    """Without comments, and without the blocks that the PDF leaves out."""
    lines, blocks_shown = [], list[bool]()
    for line in re.sub(r"(?s)<!--.*?-->", "", markdown).splitlines():
        fence = re.fullmatch(r"\s*:{3,}\s*(.*?)[\s:]*", line)
        if fence and fence[1]:
            blocks_shown.append(_is_in_pdf(fence[1]))
        if all(blocks_shown):
            lines.append(line)
        if fence and not fence[1] and blocks_shown:
            blocks_shown.pop()
    return "\n".join(lines)


def _is_in_pdf(attributes: str) -> bool:
    """As `choose` in the extension's house.lua."""
    conditions = re.findall(r"(when|unless)-format=[\"']?(\w+)", attributes)
    matches = all((name in {"pdf", "typst"}) == (word == "when") for word, name in conditions)
    return not conditions or matches == ("content-visible" in attributes)


def _warnings(texts: Texts) -> list[str]:
    missing = fallback_fonts(beyond("".join(text for _, text in texts))).missing
    if not missing or _typst_can_set(missing):
        return []
    return [
        f"No font on this computer can print\n{_named(texts, missing)}"
        f"Figures will show boxes in its place, and a PDF that holds it cannot be made. {_REMEDY}"
    ]


def _typst_can_set(characters: str) -> bool:
    """It has fonts of its own, and can use those of coloured pictures."""
    import typst

    source = f'#set document(title: "Trial")\n#"{characters}"'.encode()
    try:
        typst.compile(source, pdf_standards=["ua-1"], ignore_system_fonts=ignores_system_fonts())
    except typst.TypstError:
        return False
    return True


def _named(texts: Texts, missing: str) -> str:
    """One line for each text, at the first place that has it."""
    places: dict[str, str] = {}
    for place, text in texts:
        found = re.search(f"\\S*[{re.escape(missing)}]\\S*", text)
        if found:
            quote = text if len(text) <= _LONGEST_QUOTE else found[0][:_LONGEST_QUOTE]
            places.setdefault(quote, place)
    lines = [f'  "{text}" ({place})\n' for text, place in places.items()]
    more = len(lines) - _MOST_NAMED
    return "".join(lines[:_MOST_NAMED]) + (f"  and {more} more\n" if more > 0 else "")


def _needing_fonts(place: str, value: Any) -> Texts:
    return {(place, text): None for _, text in strings_in(value) if beyond(text)}


def _project_texts(project: Project) -> Texts:
    return dict.fromkeys(find_names(project, beyond))


def _book_texts(book: Book) -> Texts:
    texts = _needing_fonts("_quarto.yml", book.title_page)
    for piece in (piece for chapter in book.chapters for piece in chapter.source.pieces):
        words = piece.text if isinstance(piece, Line) else piece.caption
        texts |= _needing_fonts(piece.place, words)
    return texts
