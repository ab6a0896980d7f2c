"""A chapter that is a Jupyter notebook, as the lines of the same chapter in a `.qmd`."""

import json
from collections.abc import Iterator
from typing import Any

from shark_calc.render.errors import SourceError
from shark_calc.render.fences import fence_for

_TAGS = {"remove-cell": "include: false", "remove-output": "output: false"}
_TAGS |= {"remove-input": "echo: false", "raises-exception": "error: true"}


def _text(cell: dict[str, Any]) -> str:
    text = "".join(cell["source"]).replace("\r\n", "\n")
    for file, pictures in (cell.get("attachments") or {}).items():
        for kind, content in pictures.items():
            address = f"data:{kind};base64,{''.join(''.join(content).split())}"
            text = text.replace(f"attachment:{file}", address)
    return text


def _lines(notebook: dict[str, Any], name: str) -> Iterator[tuple[str, str]]:
    language = notebook.get("metadata", {}).get("kernelspec", {}).get("language", "python")
    for number, cell in enumerate(notebook["cells"], 1):
        place, text = f"{name}, cell {number}", _text(cell)
        if cell["cell_type"] != "code":
            yield from ((line, f"{place}, line {n}") for n, line in enumerate(text.split("\n"), 1))
        elif text.strip():
            fence = fence_for(text)
            tags = cell.get("metadata", {}).get("tags", ())
            options = [f"#| {_TAGS[tag]}" for tag in tags if tag in _TAGS]
            block = [f"{fence}{{{language.lower()}}}", *options, *text.split("\n"), fence]
            yield from ((line, place) for line in block)
        yield "", place


def notebook_lines(text: str, name: str) -> list[tuple[str, str]]:
    """Each line with its place. Stored outputs are left out, since they may be stale."""
    try:
        return list(_lines(json.loads(text), name))
    except (ValueError, LookupError, TypeError, AttributeError):
        raise SourceError(
            f"{name} is not a Jupyter notebook that can be read. Open it in Jupyter and save it."
        ) from None
