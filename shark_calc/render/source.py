"""Splitting a chapter into prose and cells, with includes and conditional blocks resolved."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile
from pathlib import Path
from typing import Any

import yaml

from shark_calc.render.errors import SourceError
from shark_calc.render.notebook_file import notebook_lines

INLINE = re.compile(r"(?<!`)`\{python\}[ \t]([^`\n]+)`")
_INDENT = r"\s*(?:(?:[-*+]|\d+[.)])\s+)*"  # A block may open on a list's marker.
_FENCE = re.compile(rf"({_INDENT})(`{{3,}}|~{{3,}})([^`]*)")
_INCLUDE = re.compile(r"\s*\{\{<\s*include\s+[\"']?(.+?)[\"']?\s*>\}\}\s*")
_OPTION = re.compile(r"#\s*\|")
_DIV = re.compile(rf"{_INDENT}:{{3,}}\s*(.*?)[\s:]*")
_CONDITION = re.compile(r"\b(if|unless)-analysis=[\"']?([^\"'}]*)")
_OPTIONS: dict[str, tuple[object, ...] | None] = {
    "label": None,
    "fig-cap": None,
    "fig-alt": None,
    "tbl-cap": None,
    "echo": (False,),
    "warning": (False,),
    "include": (True, False),
    "output": (True, False, "asis"),
}


@dataclass(frozen=True)
class Line:
    """A line of prose, and where it was written."""

    text: str
    place: str
    verbatim: bool = False

    @property
    def expressions(self) -> list[str]:
        return [] if self.verbatim else [code.strip() for code in INLINE.findall(self.text)]


@dataclass(frozen=True)
class CodeCell:
    """A Python cell."""

    code: str
    options: dict[str, Any]
    place: str

    @property
    def caption(self) -> str:
        written = self.options.get("fig-cap") or self.options.get("tbl-cap") or ""
        return " ".join(str(written).split())


@dataclass
class Source:
    """A chapter as the engines see it."""

    pieces: list[Line | CodeCell] = field(default_factory=list)
    unsupported: list[str] = field(default_factory=list)
    """What only Quarto can render, each with its place."""
    conditions: dict[str, bool] = field(default_factory=dict)
    """Whether each kind of conditional block is shown, keyed as `if-analysis=production`."""
    hidden_cells: list[str] = field(default_factory=list)
    """The places of the cells in blocks that are not shown."""
    front_matter: dict[str, Any] = field(default_factory=dict)
    has_other_code: bool = False
    """Whether it needs one of Quarto's own engines, as R does."""

    @property
    def cells(self) -> list[CodeCell]:
        return [piece for piece in self.pieces if isinstance(piece, CodeCell)]

    @property
    def has_code(self) -> bool:
        """Whether there is anything to execute, or to leave unexecuted."""
        return bool(self.cells or self.conditions)


def read_text(path: Path, place: str) -> str:
    """A UTF-8 text file with LF line ends."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except (FileNotFoundError, IsADirectoryError):
        raise SourceError(f"{place}: there is no file {path.name} in {path.parent}.") from None
    except UnicodeDecodeError:
        raise SourceError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from None


def _fenced(opening: Line, ticks: str, lines: Iterator[Line]) -> list[Line]:
    """The lines up to and including the one that closes a code fence."""
    inside = []
    for line in lines:
        inside.append(line)
        if line.text.strip().startswith(ticks) and not line.text.strip().strip(ticks[0]):
            return inside
    raise SourceError(f"{opening.place}: this code block is never closed. End it with {ticks}.")


def _cell(texts: list[str], place: str) -> CodeCell:
    texts = list(dropwhile(lambda text: not text.strip(), texts))
    count = next((n for n, text in enumerate(texts) if not _OPTION.match(text)), len(texts))
    try:
        options = yaml.safe_load("\n".join(text.partition("|")[2] for text in texts[:count])) or {}
    except yaml.YAMLError:
        options = None
    if not isinstance(options, dict):
        raise SourceError(
            f"{place}: the cell's `#|` options are not valid YAML. Write `#| key: value`, and "
            "put a caption that holds a colon or a backslash in single quotes."
        )
    for key in ("fig-cap", "tbl-cap"):
        if "{python}" in str(options.get(key)):
            raise SourceError(
                f"{place}: {key} cannot hold an inline value. Put the cell and a caption "
                f"paragraph inside `::: {{#{key[:3]}-name}}` instead."
            )
    return CodeCell("\n".join(texts[count:]), options, place)


def _front_matter(lines: list[Line]) -> dict[str, Any]:
    ends = (n for n, line in enumerate(lines[1:], 1) if line.text.rstrip() in {"---", "..."})
    try:
        matter = yaml.safe_load("\n".join(line.text for line in lines[1 : next(ends)])) or {}
    except (yaml.YAMLError, StopIteration):
        matter = None
    if not isinstance(matter, dict):
        raise SourceError(
            f"{lines[0].place}: this front matter is not valid YAML. Write `key: value` lines, "
            "and end it with `---`."
        )
    return matter


def _unsupported_options(cell: CodeCell) -> Iterator[str]:
    for key, value in cell.options.items():
        allowed = _OPTIONS.get(key, ())
        if not (isinstance(value, str) if allowed is None else value in allowed):
            yield f"{cell.place}: the cell option `{key}: {value}`"


class _Splitter:
    def __init__(self, root: Path, chapter: Path, has_analysis: Callable[[str], bool]) -> None:
        self.root, self.chapter, self.has_analysis = root, chapter, has_analysis
        self.source = Source()
        self.divs: list[tuple[Line, bool | None]] = []
        """Open divs, each with its condition's outcome, if it has one."""

    @property
    def showing(self) -> bool:
        return all(outcome is not False for _, outcome in self.divs)

    def read(self, path: Path, place: str, within: tuple[Path, ...]) -> None:
        if path in within:
            raise SourceError(f"{place}: {path.name} includes itself.")
        name = (path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix()
        text = read_text(path, place)
        if path.suffix == ".ipynb":
            self.source.unsupported.append(f"{name}: a notebook as a chapter")
            written = [Line(*pair) for pair in notebook_lines(text, name)]
        else:
            texts = text.removesuffix("\n").split("\n")
            written = [Line(text, f"{name}, line {n}") for n, text in enumerate(texts, 1)]
        if written and written[0].text.strip() == "---":
            self.source.unsupported.append(f"{written[0].place}: YAML front matter")
            self.source.front_matter = _front_matter(written) | self.source.front_matter
        lines = iter(written)
        for line in lines:
            if fence := _FENCE.fullmatch(line.text):
                block = _fenced(line, fence[2], lines)
                if self.showing:
                    self.code(line, block, fence[3].strip(), indent=fence[1])
                elif fence[3].strip() == "{python}":
                    self.source.hidden_cells.append(line.place)
            elif div := _DIV.fullmatch(line.text):
                self.div(line, div[1])
            elif self.showing and (include := _INCLUDE.fullmatch(line.text)):
                base = self.root if include[1].startswith("/") else self.chapter.parent
                self.source.pieces.append(Line("", line.place))
                self.read((base / include[1].lstrip("/")).resolve(), line.place, (*within, path))
                self.source.pieces.append(Line("", line.place))
            elif self.showing:
                self.prose(line)

    def code(self, opening: Line, block: list[Line], info: str, indent: str) -> None:
        if info == "{python}" and not indent.strip():
            cell = _cell([line.text.removeprefix(indent) for line in block[:-1]], opening.place)
            self.source.pieces.append(cell)
            self.source.unsupported += _unsupported_options(cell)
            self.source.has_other_code |= "ojs_define(" in cell.code
            if indent:  # As in a list. With this option, Quarto indents the output alike.
                cell.options["md-indent"] = indent
                self.source.unsupported.append(f"{opening.place}: an indented cell")
            return
        if re.match(r"\{[A-Za-z]", info):
            self.source.unsupported.append(f"{opening.place}: a `{info}` cell")
            self.source.has_other_code |= bool(re.match(r"\{([rR]|julia|python)\b", info))
        self.source.pieces += [Line(line.text, line.place, True) for line in (opening, *block)]

    def div(self, line: Line, attributes: str) -> None:
        outcome = None
        if not attributes:
            if not self.divs:
                raise SourceError(f"{line.place}: this `:::` closes nothing. Remove it.")
            _, outcome = self.divs.pop()
        else:
            if condition := _CONDITION.search(attributes):
                found = [self.has_analysis(n.strip()) for n in condition[2].split(",")]
                outcome = any(found) == (condition[1] == "if")
                self.source.conditions[f"{condition[1]}-analysis={condition[2]}"] = outcome
            self.divs.append((line, outcome))
        if self.showing:  # A condition that holds leaves no block, so its headings are sections.
            self.source.pieces.append(line if outcome is None else Line("", line.place))

    def prose(self, line: Line) -> None:
        if re.search(r"`\{python\}(?!`)", re.sub(r"``.*?``", "", INLINE.sub("", line.text))):
            raise SourceError(f"{line.place}: an inline value must open and close on one line.")
        if shortcode := re.search(r"\{\{<\s*(\w+)", line.text):
            self.source.unsupported.append(f"{line.place}: the shortcode `{shortcode[1]}`")
            self.source.has_other_code |= shortcode[1] == "embed"
        if other := re.search(r"(?<!`)`\{(r|julia|ojs)\} ", line.text):
            self.source.unsupported.append(f"{line.place}: inline `{other[1]}` code")
            self.source.has_other_code |= other[1] != "ojs"
        self.source.pieces.append(line)


def split(root: Path, chapter: Path, has_analysis: Callable[[str], bool]) -> Source:
    """Read a chapter. `has_analysis(name)` decides its conditional blocks."""
    splitter = _Splitter(root, chapter, has_analysis)
    splitter.read(chapter, "_quarto.yml", ())
    if splitter.divs:
        raise SourceError(f"{splitter.divs[-1][0].place}: this `:::` block is never closed.")
    source = splitter.source
    if source.cells:
        return source
    for line in source.pieces:
        if isinstance(line, Line) and line.expressions:
            raise SourceError(
                f"{line.place}: an inline value needs a cell in its chapter. Add one."
            )
    return source
