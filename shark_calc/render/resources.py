"""Pictures and other files that a chapter's text or `_quarto.yml` names for the typesetter."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from shark_calc.render import file_states
from shark_calc.render.book import Book

_TARGET = re.compile(
    r"""\]\(\s*<([^>\n]+)>                                  # [text](<a b.png>)
    | \]\(\s*((?:[^()"\n]|\([^()\n]*\))+?)(?:\s+["'][^\n]*?)?\s*\)   # [text](a.png "title")
    | ^\ *\[[^\]\n]+\]:\s*<?([^>"\n]+)                      # [name]: a.png
    | \b(?:src|href|data|poster)=(?:"([^"\n]+)"|'([^'\n]+)'|([^\s>]+))
    | \b(?:image|read|csv|json|url|include|import)[(\ ]["']([^"'\n]+)   # Typst and CSS
    """,
    re.MULTILINE | re.VERBOSE,
)
_READ_UNASKED = ("_variables.yml", "_brand.yml", "_metadata.yml", "_quarto-*.yml", "_extensions")


def _states(root: Path, paths: Iterable[Path]) -> dict[str, str]:
    """Of those that are files, and are neither chapters nor made by a render."""
    names = {path: path.relative_to(root) for path in paths if path.is_relative_to(root)}
    return {
        name.as_posix(): file_states.content(path)
        for path, name in names.items()
        if path.suffix != ".qmd"
        and not any(map(file_states.is_stray_file, name.parts))
        and file_states.kind(path) == file_states.FILE
    }


def named_in_text(root: Path, chapter: str, markdown: str) -> dict[str, str]:
    """The state of each file that a chapter shows or links to."""
    written = {match[match.lastindex or 0].strip() for match in _TARGET.finditer(markdown)}
    names = written | {unquote(re.split("[#?]", name)[0]) for name in written}
    folders = {root, (root / chapter).parent}
    return _states(root, (folder / name.lstrip("/") for name in names for folder in folders))


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def named_in_settings(book: Book) -> dict[str, str]:
    """The state of each file that `_quarto.yml` names, or that Quarto reads unasked."""
    root, paths = book.root, list[Path]()
    paths += (root / name.lstrip("/") for name in _texts(book.config))
    paths += ((root / chapter.name).with_name("_metadata.yml") for chapter in book.chapters)
    project = book.config.get("project")
    listed = [book.config.get("resources"), isinstance(project, dict) and project.get("resources")]
    for pattern in (*_READ_UNASKED, *_texts(listed)):
        with suppress(ValueError):
            for found in root.glob(pattern.lstrip("/")):
                paths += [found, *found.rglob("*")]
    absolute = (name for name in _texts(book.config) if Path(name).is_absolute())
    return _states(root, paths) | {name: file_states.content(Path(name)) for name in absolute}
