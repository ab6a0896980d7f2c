"""Subscripts and superscripts in a table's text, and keeping a user's names from becoming them."""

import html
import re
from functools import cache

from shark_calc.exhibits.names import find_names
from shark_calc.inputs.project import Project

_SCRIPT = r"(?P<sign>[_^])\{(?P<script>[^{}]*)\}"
_LIKE_MARKUP = re.compile(r"[_^]\{|@(?:tbl|fig|eq|sec)-")
_TAGS = {"_": "sub", "^": "sup"}
_open_projects: list[Project] = []


def print_names_as_typed(*projects: Project) -> None:
    """A name such as `Survey_{GOM}` reaches a table inside other text, so it is known by sight."""
    _open_projects[:] = projects
    _names.cache_clear()


@cache
def _names() -> set[str]:
    found = (find_names(project, _LIKE_MARKUP.search) for project in _open_projects)
    return {text for names in found for _, text in names}


def _scripts(text: str) -> re.Pattern[str]:
    known = _names() if _LIKE_MARKUP.search(text) else ()
    present = (name for name in known if name.lower() in text.lower())  # A heading changes case.
    names = map(re.escape, sorted(present, key=len, reverse=True))
    return re.compile("|".join([*names, _SCRIPT]), re.IGNORECASE)


def as_markup(text: str) -> str:
    """HTML, in which `B_{MSY}` and `R^{2}` are set as subscript and superscript."""
    parts, at = [], 0
    for found in _scripts(text).finditer(text):
        parts.append(_escape(text[at : found.start()]))
        if tag := _TAGS.get(found["sign"]):
            parts.append(f"<{tag}>{_escape(found['script'])}</{tag}>")
        else:  # With the space of no width, it is no cross-reference.
            parts.append(re.sub(r"@(?=\w+-)", "@\u200b", _escape(found[0])))
        at = found.end()
    return "".join(parts) + _escape(text[at:])


def without_markup(text: str) -> str:
    return _scripts(text).sub(lambda found: found["script"] if found["sign"] else found[0], text)


def _escape(text: str) -> str:
    return html.escape(text, quote=False).replace("{", "&#123;")  # great-tables reads {{ }}.
