"""The title page that the embedded engine sets from `book:`. Quarto reads those keys itself."""

import re
from datetime import date
from pathlib import Path
from typing import Any

from shark_calc.render.book_settings import Settings, as_list
from shark_calc.render.pandoc import pandoc

_NAME_PARTS = ("given", "dropping-particle", "non-dropping-particle", "family")
_MARKUP = re.compile(r"[\\`*_\[<$~^&]")


def _name(author: Any) -> str:
    name = author.get("name", author) if isinstance(author, dict) else author
    if not isinstance(name, dict):
        return str(name)
    return str(name.get("literal") or " ".join(str(name[p]) for p in _NAME_PARTS if name.get(p)))


def unsupported_author_keys(book: Settings) -> list[str]:
    """What is given about the authors beyond their names."""
    authors = (author for author in as_list(book.get("author")) if isinstance(author, dict))
    known = {"name", "literal", *_NAME_PARTS}
    return [key for author in authors for key in author if key not in known]


def written_title_page(book: Settings) -> dict[str, Any]:
    """The title and what goes with it, as Markdown."""
    page = {key: str(book.get(key) or "") for key in ("title", "subtitle", "date", "description")}
    if page["date"] in {"today", "now", "last-modified"}:
        page["date"] = date.today().isoformat()
    return page | {"authors": list(map(_name, as_list(book.get("author"))))}


def as_plain_text(root: Path, value: Any) -> Any:
    """Markdown, or a list of it, without its markup."""
    if isinstance(value, list):
        return [as_plain_text(root, item) for item in value]
    if not _MARKUP.search(value):
        return value
    return pandoc(root, value, "--to=plain", "--quiet").decode().strip()
