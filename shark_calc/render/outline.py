"""The numbers of a book's chapters, sections, tables, figures and equations.

They come from the sources alone, so a broken reference is found before any analysis runs, and
both engines print the same numbers.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import Any

from shark_calc.inputs.problems import suggest
from shark_calc.render.book import Book, Chapter
from shark_calc.render.cells import skeleton
from shark_calc.render.errors import SourceError
from shark_calc.render.pandoc import pandoc
from shark_calc.render.source import Cell, read_text

_WORDS = {"fig": "Figure", "tbl": "Table", "eq": "Equation", "sec": "Section"}
_LABEL = re.compile(rf"({'|'.join(_WORDS)})-.+", re.IGNORECASE)
_NEXT_CHAPTER = "```{=chapter}\n```"
_NUMBERED_LEVELS = 3
_BY_FORMAT = {"content-visible", "content-hidden"}
_KNOWN_CLASSES = {"cell", "exhibit", "landscape", *_BY_FORMAT}
_REFUSED = {"RawBlock": "raw markup", "RawInline": "raw markup", "Image": "the image"}

Node = dict[str, Any]


@dataclass
class Outline:
    """`chapters` and `labels` are as the house filter and the Typst template read them."""

    chapters: list[dict[str, Any]] = field(default_factory=list)
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)
    works: list[str] = field(default_factory=list)
    """The keys of the works that are cited."""
    places_works: bool = False
    """Whether a `#refs` block says where they are listed."""
    unsupported: list[str] = field(default_factory=list)

    def text(self, label: str) -> str:
        """How a reference reads."""
        if label not in self.labels:
            remedy = suggest(label, self.labels)
            raise SourceError(f"A table refers to @{label}, which labels nothing. {remedy}")
        return self.labels[label]["text"]


def _nodes(tree: Any) -> Iterator[Node]:
    """Every element of Pandoc's tree, in reading order."""
    if isinstance(tree, dict):
        if "t" in tree:
            yield tree
        tree = list(tree.values())
    for part in tree:
        if isinstance(part, dict | list):
            yield from _nodes(part)


def _label(node: Node) -> str:
    """The label that this element carries, if it is a table, a figure or an equation."""
    if node["t"] == "Str":
        return found[1] if (found := re.match(r"\{#(eq-[^}]+)\}", node["c"])) else ""
    name = node["c"][0][0] if node["t"] in {"Div", "Figure", "Table"} else ""
    return name if name.startswith(("fig-", "tbl-")) else ""


def _place(chapter: Chapter, text: str) -> str:
    """Where this text is first written."""
    for piece in chapter.source.pieces:
        written = (
            f"#{piece.options.get('label')} {piece.options}"
            if isinstance(piece, Cell)
            else piece.text
        )
        if re.search(re.escape(text) + r"(?![\w-])", written):
            return piece.place
    return chapter.name


class _Numberer:
    def __init__(self) -> None:
        self.outline = Outline()
        self.problems: list[str] = []
        self.cited: list[tuple[Chapter, str]] = []
        self.counts: Counter[tuple[str, str]] = Counter()
        self.sections: list[int] = []
        self.number = ""
        self.level = 0

    def read(self, chapter: Chapter, blocks: list[Node]) -> None:
        self.level = 0
        for node in _nodes(blocks):
            if node["t"] == "Header":
                self.heading(chapter, *node["c"])
            elif node["t"] == "Cite":
                self.cited += [(chapter, cite["citationId"]) for cite in node["c"][0]]
            elif node["t"] == "Div" and node["c"][0][0] == "refs":
                self.outline.places_works = True
            elif label := _label(node):
                kind = label.partition("-")[0]
                self.counts[kind, self.number] += 1
                number = f"{self.number}.{self.counts[kind, self.number]}".lstrip(".")
                self.add(chapter, label, _WORDS[kind], number)
            self.check_syntax(chapter, node)
        if not self.level:
            self.problems.append(f"{chapter.name}: it has no title. Begin it with `# Title`.")

    def heading(self, chapter: Chapter, level: int, attributes: list[Any], words: Any) -> None:
        label, classes, _ = attributes
        spelt = (n["c"] if n["t"] == "Str" else " " * (n["t"] == "Space") for n in _nodes(words))
        title, word = "".join(spelt), _WORDS["sec"]
        if level > self.level + 1 or (level == 1 and self.level):
            self.problems.append(
                f'{_place(chapter, "# " + title)}: the heading "{title}" is at the wrong level. '
                "A chapter has one `#` title, and the headings under it skip no level."
            )
        self.level, numbered = level, "unnumbered" not in classes
        if level == 1:
            word = "Appendix" if chapter.appendix else "Chapter"
            self.counts[word, ""] += numbered
            count = self.counts[word, ""]
            number = ascii_uppercase[count - 1] if chapter.appendix else str(count)
            self.number, self.sections = number if numbered else "", []
            entry = {"name": chapter.name, "number": self.number, "appendix": chapter.appendix}
            self.outline.chapters.append(entry | {"title": title, "label": label})
        elif numbered:
            *above, last = [*self.sections, *[0] * level][: level - 1]
            self.sections = [*above, last + 1]
        numbered = numbered and bool(self.number) and level <= _NUMBERED_LEVELS
        if label.startswith("sec-"):
            number = ".".join(map(str, [self.number, *self.sections]))
            self.add(chapter, label, *((word, number) if numbered else (title, "")))

    def add(self, chapter: Chapter, label: str, word: str, number: str) -> None:
        labels = self.outline.labels
        if label in labels:
            self.problems.append(
                f"{_place(chapter, '#' + label)}: the label {label} is already used in "
                f"{labels[label]['chapter']}. Rename one of them."
            )
        text = f"{word}\u00a0{number}" if number else word
        entry = {"text": text, "number": number, "chapter": chapter.name}
        labels[label] = entry | {"serial": len(labels) + 1}

    def check_syntax(self, chapter: Chapter, node: Node) -> None:
        refused = self.outline.unsupported
        if node["t"] in _REFUSED:
            text = (node["c"][2][0] if node["t"] == "Image" else node["c"][1]).partition("\n")[0]
            if not text.startswith("<!--"):
                refused.append(f"{_place(chapter, text)}: {_REFUSED[node['t']]} `{text}`")
        elif node["t"] == "Div":
            classes = set(node["c"][0][1])
            for name in sorted(classes - _KNOWN_CLASSES):
                refused.append(f"{_place(chapter, name)}: the block `.{name}`")
            inside = _nodes(node["c"][1]) if classes & _BY_FORMAT else iter(())
            if any(
                _label(n) or (n["t"] == "Header" and "unnumbered" not in n["c"][1][1])
                for n in inside
            ):
                self.problems.append(
                    f"{_place(chapter, '-format')}: a block for some formats only holds something "
                    "numbered, so the formats would disagree. Move that out of the block."
                )

    def check_citations(self, keys: set[str]) -> None:
        for chapter, name in self.cited:
            if _LABEL.fullmatch(name):
                if name[0].lower() + name[1:] in self.outline.labels:
                    continue
                problem = f"labels nothing. {suggest(name, self.outline.labels)}"
            elif name not in keys:
                problem = f"is not in the bibliography. {suggest(name, keys)}"
            else:
                self.outline.works.append(name)
                continue
            self.problems.append(f"{_place(chapter, '@' + name)}: @{name} {problem}")


def _bibliography_keys(book: Book) -> set[str]:
    texts = (read_text(book.root / name, "_quarto.yml") for name in book.bibliographies)
    return set(re.findall(r"^\s*@\w+\s*[{(]\s*([^,\s]+)\s*,", "\n".join(texts), re.MULTILINE))


def read_outline(book: Book) -> Outline:
    """Number the book, and report every broken reference, citation, label and heading."""
    markdown = "".join(f"{_NEXT_CHAPTER}\n\n{skeleton(c.source)}\n\n" for c in book.chapters)
    parts: list[list[Node]] = []
    # Quiet, because Pandoc's warning of a repeated label cannot say where it is.
    for block in json.loads(pandoc(book.root, markdown, "--to=json", "--quiet"))["blocks"]:
        if block["t"] == "RawBlock" and block["c"][0] == "chapter":
            parts.append([])
        else:
            parts[-1].append(block)
    if len(parts) < len(book.chapters):
        raise SourceError("A chapter leaves a comment or an HTML tag open. Close it.")
    numberer = _Numberer()
    for chapter, blocks in zip(book.chapters, parts, strict=True):
        numberer.read(chapter, blocks)
    numberer.check_citations(_bibliography_keys(book))
    if numberer.problems:
        raise SourceError("\n".join(dict.fromkeys(numberer.problems)))
    return numberer.outline
