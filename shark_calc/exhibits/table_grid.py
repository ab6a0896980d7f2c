"""A great-tables table as plain data, from which HTML, Typst and Word tables are all built.

Pandoc's own conversion drops fills, weights and alignment, and passes markup through. In the
grid, text is only ever a string beside its style, so that no format can mistake it for markup.
"""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any
from urllib.parse import unquote

TextRun = dict[str, Any]
"""`text`, with any of the flags `bold`, `italic`, `sub`, `sup`, `code`; or `ref`, a label."""

_FLAGS = {
    "b": "bold",
    "strong": "bold",
    "i": "italic",
    "em": "italic",
    "sub": "sub",
    "sup": "sup",
    "code": "code",
}
_VOID = {"br", "col", "hr", "img", "wbr"}
_REFERENCE = r"@((?:tbl|fig|eq|sec)-[\w-]+)"


@dataclass
class TableCell:
    """One cell. `fill` and `color` are hexadecimal RGB, or empty.

    A marked cell has the `facts` of its note, each as a position in the grid's `phrases`.
    """

    runs: list[TextRun] = field(default_factory=list)
    align: str = "left"
    colspan: int = 1
    rowspan: int = 1
    column: int = 0
    role: str = "data"
    fill: str = ""
    color: str = ""
    facts: dict[str, int] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return "".join(run["text"] for run in self.runs)


@dataclass
class TableGrid:
    """Rows of cells, with the lines that stand above and below them."""

    titles: list[TableCell] = field(default_factory=list)
    head: list[list[TableCell]] = field(default_factory=list)
    body: list[list[TableCell]] = field(default_factory=list)
    notes: list[TableCell] = field(default_factory=list)
    phrases: list[str] = field(default_factory=list)

    @property
    def columns(self) -> int:
        ends = (cell.column + cell.colspan for row in self.head + self.body for cell in row)
        return max(ends, default=1)


def _declarations(style: str | None) -> dict[str, str]:
    pairs = (part.partition(":") for part in (style or "").split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs}


def _hex(color: str) -> str:
    from matplotlib.colors import to_hex

    try:
        return to_hex(color)[1:]
    except ValueError:
        return ""


def _flags(tag: str, classes: list[str], style: dict[str, str]) -> set[str]:
    if "gt_footnote_marks" in classes:
        return {"sup"}
    flags = {_FLAGS[tag]} if tag in _FLAGS else set()
    if style.get("font-weight") in {"bold", "bolder", "600", "700"}:
        flags.add("bold")
    if style.get("font-style") == "italic":
        flags.add("italic")
    return flags


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grid = TableGrid()
        self.section = ""
        self.row: list[TableCell] = []
        self.cell: TableCell | None = None
        self.open_flags: list[set[str]] = []
        self.phrases: dict[str, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        classes = (given.get("class") or "").split()
        style = _declarations(given.get("style"))
        if tag in {"thead", "tbody", "tfoot"}:
            self.section = tag
        elif tag in {"td", "th"}:
            aligned = next((a for a in ("right", "center") if f"gt_{a}" in classes), "left")
            wanted = style.get("text-align")
            self.cell = TableCell(
                align=wanted if wanted in {"left", "center", "right"} else aligned,
                colspan=int(given.get("colspan") or 1),
                rowspan=int(given.get("rowspan") or 1),
                role=self._role(tag, classes),
                fill=_hex(style.get("background-color", "")),
                color=_hex(style.get("color", "")),
            )
            self.open_flags = [_flags(tag, classes, style)]
        elif tag == "br" and self.cell:
            self.cell.runs.append({"text": "\n"})
        elif tag not in _VOID:
            self.open_flags.append(_flags(tag, classes, style))
            if self.cell and "computed" in classes:
                self.cell.facts = {
                    name.removeprefix("data-"): self._position(unquote(text or ""))
                    for name, text in attrs
                    if re.fullmatch("data-[a-z]+", name)
                }

    def _position(self, phrase: str) -> int:
        """Hundreds of cells may share one reason, which is stored once."""
        return self.phrases.setdefault(phrase, len(self.phrases))

    def _role(self, tag: str, classes: list[str]) -> str:
        if "gt_heading" in classes:
            return "title"
        if self.section == "thead":
            return "spanner" if "gt_column_spanner_outer" in classes else "heading"
        if {"gt_group_heading", "gt_empty_group_heading"} & set(classes):
            return "group"
        return "stub" if tag == "th" else "data"

    def handle_data(self, data: str) -> None:
        if self.cell:
            flags = sorted(set().union(*self.open_flags))
            text = re.sub(r"[\x00-\x20]+", " ", data)
            self.cell.runs.append({"text": text} | dict.fromkeys(flags, True))

    def handle_endtag(self, tag: str) -> None:
        if tag in {"td", "th"} and self.cell:
            self.cell.runs = _tidy(self.cell)
            self.row.append(self.cell)
            self.cell = None
        elif tag == "tr" and self.row:
            if self.section == "tfoot":
                self.grid.notes += self.row
            elif self.row[0].role == "title":
                self.grid.titles += self.row
            else:
                (self.grid.head if self.section == "thead" else self.grid.body).append(self.row)
            self.row = []
        elif tag not in _VOID and len(self.open_flags) > 1:
            self.open_flags.pop()


def _tidy(cell: TableCell) -> list[TextRun]:
    """Trim the cell, and turn one that holds nothing but cross-references into links."""
    if re.fullmatch(rf"{_REFERENCE}(, *{_REFERENCE})*", cell.text.strip()):
        runs: list[TextRun] = []
        for label in re.findall(_REFERENCE, cell.text):
            # The text only reserves room: the label's number is known when the book is set.
            runs += [{"text": ", "}, {"text": "Figure\u00a000.00", "ref": label}]
        return runs[1:]
    runs = list(cell.runs)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while runs and not runs[end]["text"].strip():
            runs.pop(end)
        if runs:
            runs[end]["text"] = strip(runs[end]["text"])
    return runs


def _place(rows: list[list[TableCell]]) -> None:
    taken: set[tuple[int, int]] = set()
    for top, row in enumerate(rows):
        column = 0
        for cell in row:
            while (top, column) in taken:
                column += 1
            cell.column = column
            cell.rowspan = min(cell.rowspan, len(rows) - top)
            taken |= {
                (top + down, column + across)
                for down in range(cell.rowspan)
                for across in range(cell.colspan)
            }


def read_grid(html: str) -> TableGrid:
    """Read the HTML that great-tables writes."""
    reader = _Reader()
    reader.feed(html)
    _place(reader.grid.head)
    _place(reader.grid.body)
    reader.grid.phrases = list(reader.phrases)
    return reader.grid
