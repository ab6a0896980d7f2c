"""Each chapter as Pandoc's tree, and ways to look into it."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from shark_calc.render.book import Book, Chapter
from shark_calc.render.errors import SourceError
from shark_calc.render.pandoc import pandoc
from shark_calc.render.source import CodeCell

Node = dict[str, Any]
_NEXT_CHAPTER = "```{=chapter}\n```"
# Pandoc knows neither a cell's fence nor, with two braces, that of one which is only shown.
_QUARTOS_FENCE = re.compile(r"^(\s*`{3,}) *\{(\{?)[A-Za-z].*", re.MULTILINE)
_ATTRIBUTES_AT = {"Header": 1} | dict.fromkeys(("Div", "Figure", "Table", "Image", "CodeBlock"), 0)


def _for_pandoc(chapter: Chapter, markdown: str) -> str:
    markdown = _QUARTOS_FENCE.sub(lambda m: m[1] + ("" if m[2] else "{.cell}"), markdown)
    title = chapter.source.front_matter.get("title")
    return f"# {' '.join(str(title).split())}\n\n{markdown}" if title else markdown


def read_trees(book: Book, texts: Sequence[str]) -> list[list[Node]]:
    """The blocks of each chapter's text. A title in front matter becomes its heading."""
    readable = map(_for_pandoc, book.chapters, texts)
    markdown = "".join(f"{_NEXT_CHAPTER}\n\n{text}\n\n" for text in readable)
    trees: list[list[Node]] = []
    # Quiet, because Pandoc's warning of a repeated label cannot say where it is.
    document = pandoc(book.root, markdown, "--to=json", "--quiet", front_matter=True)
    for block in json.loads(document)["blocks"]:
        if block["t"] == "RawBlock" and block["c"][0] == "chapter":
            trees.append([])
        else:
            trees[-1].append(block)
    if len(trees) < len(book.chapters):
        raise SourceError("A chapter leaves a comment or an HTML tag open. Close it.")
    return trees


def nodes(tree: Any, within: tuple[Node, ...] = ()) -> Iterator[tuple[Node, tuple[Node, ...]]]:
    """Every element in reading order, with the divs and figures that hold it."""
    if isinstance(tree, dict):
        if "t" in tree:
            yield tree, within
            if tree["t"] in {"Div", "Figure"}:
                within = (*within, tree)
        tree = list(tree.values())
    for part in tree:
        if isinstance(part, dict | list):
            yield from nodes(part, within)


def attributes(node: Node) -> tuple[str, list[str], dict[str, str]]:
    """An element's identifier, classes and keys."""
    if node["t"] not in _ATTRIBUTES_AT:
        return "", [], {}
    identifier, classes, keys = node["c"][_ATTRIBUTES_AT[node["t"]]]
    return identifier, classes, dict(keys)


def words(tree: Any) -> str:
    spelt = (
        n["c"] if n["t"] == "Str" else (" " if n["t"] == "Space" else "") for n, _ in nodes(tree)
    )
    return "".join(spelt)


def place_of(chapter: Chapter, text: str) -> str:
    """Where this text is first written."""
    for piece in chapter.source.pieces:
        written = (
            f"#{piece.options.get('label')} {piece.options}"
            if isinstance(piece, CodeCell)
            else piece.text
        )
        if re.search(re.escape(text) + r"(?![\w-])", written):
            return piece.place
    return chapter.name
