"""A chapter's Markdown once its cells have run, in the form that Quarto freezes."""

import re
from collections.abc import Callable
from typing import Any

from shark_calc.exhibits.inline import escape_markdown
from shark_calc.render.errors import SourceError, UnsupportedError
from shark_calc.render.source import INLINE, Cell, Line, Source

_QUARTO_EXHIBIT = re.compile(
    r"^::: \{(?:#(?:cell-)?(?P<label>\S+) )?\.cell\b[^\n]*\n\n::: \{[^\n]*\.cell-output[^\n]*\n"
    r'(?P<marker>::: \{\.exhibit name="\w+"\}\n:::)\n(?:(?!:::)[^\n]*\n)*:::\n:::$',
    re.MULTILINE,
)
_FENCE_OR_GAP = re.compile(r"^(`{3,}|~{3,}).*?^\1|\n{3,}", re.MULTILINE | re.DOTALL)


def inline_text(data: dict[str, str]) -> str:
    """The Markdown for an inline expression's value."""
    return data.get("text/markdown", escape_markdown(data.get("text/plain", "")))


def output_markdown(cell: Cell, outputs: list[dict[str, Any]]) -> str:
    """What a cell printed and displayed. Warnings are left out."""
    blocks = []
    for output in outputs:
        data = output.get("data", {})
        rich = sorted(set(data) - {"text/plain"})
        if "text/markdown" in data:
            blocks.append(data["text/markdown"])
        elif rich:
            raise UnsupportedError(
                f"{cell.place}: the embedded engine does not support `{rich[0]}` output. "
                "End the cell with a TableExhibit or a FigureExhibit."
            )
        elif output.get("name") != "stderr":
            text = output.get("text") or data.get("text/plain", "")
            asis = cell.options.get("output") == "asis"
            blocks.append(text if asis else f"``````\n{text.rstrip()}\n``````")
    return "\n\n".join(block.strip("\n") for block in blocks)


def _wrap(cell: Cell, output: str) -> str:
    options = cell.options
    if options.get("include") is False or options.get("output") is False:
        return ""
    attributes = f"#{options['label']} .cell" if "label" in options else ".cell"
    if cell.caption:
        if not output:
            raise SourceError(
                f"{cell.place}: this cell has a caption but shows nothing. "
                "End it with a table or a figure."
            )
        output += f"\n\n{cell.caption}"
    return f"\n::: {{{attributes}}}\n{output}\n:::\n" if output else ""


def _tidy(markdown: str) -> str:
    """No more than one empty line at a time, outside code blocks."""
    return _FENCE_OR_GAP.sub(lambda m: m[0] if m[1] else "\n\n", markdown).strip("\n") + "\n"


def from_quarto(source: Source, markdown: str) -> str:
    """What Quarto has executed, as `assemble` writes it: without its random cell names."""
    cells = {cell.options.get("label"): cell for cell in source.cells}

    def rewrap(found: re.Match[str]) -> str:
        label = found["label"]
        return _wrap(
            cells[label] if label and label in cells else Cell("", {}, ""), found["marker"]
        )

    markdown = _QUARTO_EXHIBIT.sub(rewrap, markdown)
    return _tidy(re.sub(r"^::: \{#[0-9a-f]{8} \.cell", "::: {.cell", markdown, flags=re.MULTILINE))


def assemble(source: Source, value: Callable[[Line | Cell, str], str]) -> str:
    """Join a chapter, asking `value(piece, code)` for each cell and inline expression in turn."""

    def fill(piece: Line | Cell) -> str:
        if isinstance(piece, Cell):
            return _wrap(piece, value(piece, piece.code))
        if piece.verbatim:
            return piece.text
        return INLINE.sub(lambda match: value(piece, match[1].strip()), piece.text)

    return _tidy("\n".join(map(fill, source.pieces)))


def skeleton(source: Source) -> str:
    """A chapter with stand-ins for its results: enough to number it and check its references."""
    return assemble(source, lambda piece, _: "::: exhibit\n:::" if isinstance(piece, Cell) else "0")
