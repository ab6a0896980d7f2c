"""The numbers of a book's chapters, sections, tables, figures and equations, as Quarto gives them.

The embedded engine prints these. Under either engine they find a broken reference before any
analysis runs, where Quarto alone would print "?@" and succeed.
"""

import posixpath
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from string import ascii_lowercase, ascii_uppercase
from typing import Any
from urllib.parse import quote, unquote

from shark_calc.inputs.problems import suggest
from shark_calc.render.book import FORMATS, Book, Chapter
from shark_calc.render.citations import citation_keys, example_names
from shark_calc.render.embedded_syntax import CALLOUTS, unsupported_syntax
from shark_calc.render.errors import SourceError
from shark_calc.render.flatten import with_placeholders
from shark_calc.render.foreign_files import is_inner_path
from shark_calc.render.pandoc_tree import Node, attributes, nodes, place_of, read_trees, words
from shark_calc.render.source import CodeCell
from shark_calc.render.visibility import formats_showing

_WORDS = {"fig": "Figure", "tbl": "Table", "eq": "Equation", "sec": "Section"}
_QUARTOS_KINDS = {"thm", "lem", "cor", "prp", "cnj", "def", "exm", "exr", "sol", "rem", "alg"}
_QUARTOS_KINDS |= {"lst", "nte", "tip", "wrn", "imp", "cau"}
_TITLED_CLASSES = {*CALLOUTS, "callout", "proof", "remark", "solution"}
_NUMBERED_LEVELS = 3
_CELL_LABEL = re.compile(r"^\S*\| *label: *(\S+)", re.MULTILINE)
_WRITES_OWN = re.compile(r"'asis'|-subcap'|Markdown\(|savefig\(")


@dataclass
class Outline:
    """`chapters` and `labels` are as the filters read them."""

    chapters: list[dict[str, Any]] = field(default_factory=list)
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)
    listed_works: list[str] = field(default_factory=list)
    """The keys of the works that are cited, if a `#refs` block lists them all in one place."""
    pictures: list[str] = field(default_factory=list)
    """The files of the author's images, from the project's root."""
    unsupported: list[str] = field(default_factory=list)
    """What only Quarto can render, each with its place."""

    def text(self, label: str) -> str:
        """How a reference reads."""
        if label not in self.labels:
            remedy = suggest(label, self.labels)
            raise SourceError(f"A table refers to @{label}, which labels nothing. {remedy}")
        return self.labels[label]["text"]

    def address(self, label: str) -> str:
        """Where a reference leads, from the web book's folder."""
        page = PurePosixPath(self.labels[label]["chapter"]).with_suffix(".html")
        return f"{quote(str(page))}#{quote(label)}"


def _kind(label: str) -> str:
    kind, dash, _ = label.partition("-")
    return kind.lower() if dash else ""


def _label(node: Node) -> str:
    """The label that an element carries, whether or not it is of a kind that has a number."""
    if node["t"] == "Str":
        return found[1] if (found := re.match(r"\{#(eq-[^}]+)", node["c"])) else ""
    is_cell = node["t"] == "CodeBlock" and "cell" in attributes(node)[1]
    if is_cell and (found := _CELL_LABEL.search(node["c"][1])):
        return found[1].strip("\"'")  # A diagram, or a cell that Quarto runs.
    return attributes(node)[0]


def _is_title(heading: Node, within: tuple[Node, ...]) -> bool:
    """Whether a heading only names a tab, a callout or a theorem."""
    if not within or within[-1]["t"] != "Div":
        return False
    (label, classes, _), blocks = attributes(within[-1]), within[-1]["c"][1]
    if "panel-tabset" in classes:
        levels = (block["c"][0] for block in blocks if block["t"] == "Header")
        level, tab_level = heading["c"][0], next(levels, 0)
        return level == tab_level or level > _NUMBERED_LEVELS
    is_titled = _kind(label) in _QUARTOS_KINDS or not _TITLED_CLASSES.isdisjoint(classes)
    return is_titled and blocks[0] is heading


def _may_add_labels(cell: CodeCell) -> bool:
    return bool(_WRITES_OWN.search(f"{cell.options} {cell.code}"))


class _Numberer:
    def __init__(self, book: Book) -> None:
        self.book, self.outline = book, Outline()
        self.problems: list[str] = []
        self.missing: list[str] = []
        """Problems that a cell could still mend."""
        self.cited: list[tuple[Chapter, str]] = []
        self.other_labels: set[str] = set()
        self.chapter_counts: Counter[str] = Counter()
        self.counts: Counter[str] = Counter()
        self.sections: list[int] = []
        self.number = ""
        self.level = 0

    def read(self, chapter: Chapter, blocks: list[Node]) -> None:
        self.level, self.counts = 0, Counter()
        formats_by_label: dict[str, set[str]] = {}
        for node, within in nodes(blocks):
            self.outline.unsupported += unsupported_syntax(chapter, node)
            if not (formats := formats_showing(within, self.book, chapter)):
                continue
            label = _label(node)
            if node["t"] == "Header":
                if not _is_title(node, within) and self.heading(chapter, node):
                    formats_by_label[str(self.sections)] = formats
            elif node["t"] == "Cite":
                self.cited += [(chapter, cite["citationId"]) for cite in node["c"][0]]
            elif _kind(label) in {"fig", "tbl", "eq"}:
                earlier = formats_by_label.get(label, set())
                if not earlier or earlier & formats:  # Or it is the same thing, for other formats.
                    self.count(chapter, label, within)
                formats_by_label[label] = earlier | formats
            elif label:
                self.other_labels.add(label)
                if _kind(label) in _QUARTOS_KINDS:
                    self.refuse(chapter, label, f"the label `#{label}`")
            if node["t"] == "Image":
                self.picture(chapter, node["c"][2][0])
        if any(len(formats) < len(FORMATS) for formats in formats_by_label.values()):
            self.problems.append(
                f"{place_of(chapter, '-format')}: a block for some formats only holds something "
                "numbered, so the formats would disagree. Move that out of the block, or give the "
                "other formats a figure or a table with the same label."
            )
        if "{#" in str(chapter.source.front_matter.get("title")):
            self.problems.append(
                f"{chapter.name}: Quarto would print the label that is in the front matter's "
                "title. Write `# Title {#sec-name}` under the front matter instead."
            )
        if not self.level:
            self.problems.append(f"{chapter.name}: it has no title. Begin it with `# Title`.")

    def refuse(self, chapter: Chapter, label: str, what: str) -> None:
        self.outline.unsupported.append(f"{place_of(chapter, '#' + label)}: {what}")

    def count(self, chapter: Chapter, label: str, within: tuple[Node, ...]) -> None:
        kind, labels = _kind(label), self.outline.labels
        parent = next((name for name in map(_label, within) if name in labels), "")
        if parent and kind != "eq":
            letter = ascii_lowercase[self.counts[parent] % len(ascii_lowercase)]
            self.counts[parent] += 1
            self.add(
                chapter, label, _WORDS[_kind(parent)], f"{labels[parent]['number']} ({letter})"
            )
            self.refuse(chapter, parent, f"the parts within `#{parent}`")
        else:
            self.counts[kind] += 1
            self.add(chapter, label, _WORDS[kind], f"{self.number}.{self.counts[kind]}".lstrip("."))

    def picture(self, chapter: Chapter, address: str) -> None:
        if re.match(r"\w\w+:|.*\{\{<", unquote(address)):
            return
        name = unquote(re.split("[#?]", address)[0])
        folder = "" if name.startswith("/") else posixpath.dirname(chapter.name)
        name = posixpath.normpath(posixpath.join(folder, name.lstrip("/")))
        if is_inner_path(name) and (self.book.root / name).is_file():
            self.outline.pictures.append(name)
        elif posixpath.splitext(name)[1]:  # Without a suffix, Quarto picks one.
            self.missing.append(
                f"{place_of(chapter, address)}: the project has no image {address}. Put the file "
                "in the project, and give its path from the chapter's own folder."
            )

    def heading(self, chapter: Chapter, node: Node) -> bool:
        """Returns whether it has a number."""
        level, (label, classes, _), title = node["c"][0], attributes(node), words(node["c"][2])
        word = _WORDS["sec"]
        if level > self.level + 1 or (level == 1 and self.level):
            self.problems.append(
                f'{place_of(chapter, "# " + title)}: the heading "{title}" is at the wrong level. '
                "A chapter has one `#` title, and the headings under it skip no level."
            )
        self.level, numbered = level, "unnumbered" not in classes and not chapter.opens_part
        if level == 1:
            word = "Appendix" if chapter.appendix else "Chapter"
            self.chapter_counts[word] += numbered
            count = self.chapter_counts[word]
            number = ascii_uppercase[count - 1] if chapter.appendix else str(count)
            self.number, self.sections = number if numbered else "", []
            entry = {"name": chapter.name, "number": self.number, "appendix": chapter.appendix}
            self.outline.chapters.append(entry | {"part": chapter.part, "title": title})
        elif numbered:
            *above, last = [*self.sections, *[0] * level][: level - 1]
            self.sections = [*above, last + 1]
        numbered = numbered and bool(self.number)
        if _kind(label) == "sec":
            number = ".".join(map(str, [self.number, *self.sections]))
            self.add(chapter, label, *((word, number) if numbered else (title, "")))
        return numbered and level <= _NUMBERED_LEVELS

    def add(self, chapter: Chapter, label: str, word: str, number: str) -> None:
        labels = self.outline.labels
        if label in labels:
            self.problems.append(
                f"{place_of(chapter, '#' + label)}: the label {label} is already used in "
                f"{labels[label]['chapter']}. Rename one of them."
            )
        text = f"{word}\u00a0{number}" if number else word
        entry = {"text": text, "number": number, "chapter": chapter.name}
        labels[label] = entry | {"serial": len(labels) + 1}

    def check_citations(self) -> None:
        keys = citation_keys(self.book)
        labels = {*self.outline.labels, *self.other_labels, *example_names(self.book)}
        if "refs" in labels:
            self.outline.listed_works = sorted(keys & {name for _, name in self.cited})
        for chapter, name in self.cited:
            if name in keys or name[0].lower() + name[1:] in labels or name == "*":
                continue
            place = f"{place_of(chapter, '@' + name)}: @{name}"
            if _kind(name) in {*_WORDS, *_QUARTOS_KINDS}:
                self.missing.append(f"{place} labels nothing. {suggest(name, labels)}")
            else:
                remedy = f"{suggest(name, keys)} For a plain @, write \\@."
                self.problems.append(f"{place} is not in the bibliography. {remedy}")


def read_outline(book: Book, executed: Sequence[str] | None = None) -> Outline:
    """Number the book, and report every broken reference, citation, label, heading and image.

    `executed` is each chapter's Markdown once its cells have run. Before that, or where Quarto
    runs them, cells may yet make a label or an image that is missing now.
    """
    texts = executed or [with_placeholders(chapter.source) for chapter in book.chapters]
    numberer = _Numberer(book)
    for chapter, blocks in zip(book.chapters, read_trees(book, texts), strict=True):
        numberer.read(chapter, blocks)
    numberer.check_citations()
    cells = (cell for chapter in book.chapters for cell in chapter.source.cells)
    may_add = any(chapter.is_quartos for chapter in book.chapters) or (
        not executed and any(map(_may_add_labels, cells))
    )
    if problems := numberer.problems + ([] if may_add else numberer.missing):
        raise SourceError("\n".join(dict.fromkeys(problems)))
    return numberer.outline
