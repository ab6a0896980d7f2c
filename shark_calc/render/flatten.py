"""An executed chapter as plain Markdown, for the embedded engine and for the book's outline."""

from collections.abc import Iterator

from shark_calc.render.book_settings import as_list
from shark_calc.render.cells import Output, Part, assemble, text_of
from shark_calc.render.errors import SourceError
from shark_calc.render.fences import fence_for
from shark_calc.render.source import CodeCell, Source

_STAND_IN = "::: exhibit\n:::"


def _foreign_kind(output: Output) -> str:
    """The type of an output that only Quarto can set, if it is one."""
    kinds = sorted(output.get("data", {}).keys() - {"text/plain", "text/markdown"})
    return kinds[0] if kinds else ""


def _is_shown(cell: CodeCell) -> bool:
    return cell.options.get("include") is not False and cell.options.get("output") is not False


def _cells(source: Source, parts: list[Part]) -> Iterator[tuple[CodeCell, list[Output]]]:
    outputs = (part["outputs"] for part in parts if "outputs" in part)
    return zip(source.cells, outputs, strict=True)


def unsupported_outputs(source: Source, parts: list[Part]) -> list[str]:
    """The outputs that only Quarto can set, each with its place."""
    return [
        f"{cell.place}: `{kind}` output"
        for cell, outputs in _cells(source, parts)
        for kind in map(_foreign_kind, outputs)
        if kind and _is_shown(cell)
    ]


def _block(cell: CodeCell, output: Output) -> str:
    text = text_of(output).strip("\n")
    if _foreign_kind(output) or output["output_type"] == "error":
        return _STAND_IN
    if "text/markdown" in output.get("data", {}) or cell.options.get("output") == "asis":
        return text
    fence = fence_for(text)
    return f"{fence}\n{text.rstrip()}\n{fence}"


def _panels(cell: CodeCell) -> list[str]:
    """A caption for each output, where the cell gives them one by one."""
    options = cell.options
    if isinstance(captions := options.get("fig-cap"), list):
        return list(map(str, captions))
    return list(map(str, as_list(options.get("fig-subcap") or options.get("tbl-subcap"))))


def _wrap(cell: CodeCell, outputs: list[Output]) -> str:
    if not _is_shown(cell):
        return ""
    label, blocks = cell.options.get("label"), [_block(cell, output) for output in outputs]
    if cell.caption and not blocks and cell.options.get("eval") is not False:
        raise SourceError(
            f"{cell.place}: this cell has a caption but shows nothing. "
            "End it with a table or a figure."
        )
    if "lst-label" in cell.options:
        blocks.insert(0, f"::: {{#{cell.options['lst-label']}}}\n:::")
    if cell.options.get("output") == "asis" and not (label or cell.caption):
        return "\n{}\n".format("\n\n".join(blocks))  # Its headings are the chapter's own.
    if label and (panels := _panels(cell)):
        count = max(len(panels), sum("data" in output for output in outputs))
        blocks += [f"::: {{#{label}-{number + 1}}}\n:::" for number in range(count)]
    if isinstance(cell.options.get("fig-cap"), list):
        label = None  # Each is a figure of its own.
    elif cell.caption:
        blocks.append(cell.caption)
    attributes = f"#{label} .cell" if label else ".cell"
    return "\n::: {{{}}}\n{}\n:::\n".format(attributes, "\n\n".join(blocks)) if blocks else ""


def flatten(source: Source, parts: list[Part]) -> str:
    """With a stand-in for each output that only Quarto can set."""
    cells = _cells(source, parts)
    return "\n".join(part["prose"] if "prose" in part else _wrap(*next(cells)) for part in parts)


def with_placeholders(source: Source) -> str:
    """A chapter with stand-ins for its results: enough to number it and check its references."""
    shown = [{"output_type": "display_data", "data": {"text/markdown": _STAND_IN}}]
    parts = assemble(source, lambda piece, _: shown if isinstance(piece, CodeCell) else "0")
    return flatten(source, parts)
