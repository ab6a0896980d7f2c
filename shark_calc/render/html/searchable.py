"""A searchable table as HTML. `tools/ledger.js` adds its controls and its rows."""

import json
import re
from html import escape
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import unquote

from shark_calc.render.outline import Outline

_REFERENCES = re.compile(r"@[a-z]+-[\w-]+(, *@[a-z]+-[\w-]+)*")


def labels_in(cell: str, outline: Outline) -> list[str]:
    """What a cell refers to, if it holds nothing but references to this book."""
    labels = re.findall(r"@([\w-]+)", cell) if _REFERENCES.fullmatch(cell) else []
    return labels if all(label in outline.labels for label in labels) else []


def label_words(label: str, outline: Outline) -> str:
    return outline.text(label).replace("\u00a0", " ")


def _with_links(column: dict[str, Any], outline: Outline) -> dict[str, Any]:
    """References become their words, and `links` leads from those to a place in the book."""
    values, links = [], dict[str, str]()
    for value in column["values"]:
        named = {label_words(label, outline): label for label in labels_in(value, outline)}
        values.append(", ".join(named) or value)
        links |= {words: outline.address(label) for words, label in named.items()}
    return column | {"values": values, "links": links}


def searchable_html(table: dict[str, Any], address: str, outline: Outline) -> str:
    """`address` is where its CSV is, less the suffix."""
    described = {
        "title": table["title"],
        "name": unquote(PurePosixPath(address).name),
        "columns": [_with_links(column, outline) for column in table["columns"]],
    }
    data = json.dumps(described, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    headings = "".join(f'<th scope="col">{escape(c["name"])}</th>' for c in table["columns"])
    return (
        f'<div class="searchable"><div class="scroll"><table aria-label="{escape(table["title"])}">'
        f"<thead><tr>{headings}</tr></thead><tbody></tbody></table></div>"
        f'<script type="application/json">{data}</script></div>'
    )
