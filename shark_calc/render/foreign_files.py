"""`_freeze/`, `_book/` and `_results/render/` may come from someone else, who can forge a seal.

So nothing in them may lead a render out of the project, or give Quarto code to run.
"""

import json
import re
import stat
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

from shark_calc.render.book import WORK, Chapter
from shark_calc.render.cells import text_of
from shark_calc.render.errors import SourceError
from shark_calc.render.source import Line

_METADATA = re.compile(r"^---[ \t\r]*\n(?![ \t\r]*\n)(.*?)^(?:---|\.\.\.)", re.M | re.S)


def is_inner_path(name: Any) -> bool:
    """Whether a stored path stays inside the folder that it starts from, on any system."""
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def remove_links(root: Path) -> None:
    """Delete links, pipes and devices from the folders that a render writes. It makes none."""
    for folder in (root / WORK.parent, root / "_freeze"):
        if not folder.resolve().is_relative_to(root):
            raise SourceError(
                f"{folder.name} is a link to {folder.resolve()}, and a render writes and deletes "
                "nothing outside the project. Delete the link, and render again."
            )
    for folder in (root / WORK, root / "_freeze", root / "_book", root / ".quarto"):
        _remove_links(folder)


def _remove_links(path: Path) -> None:
    with suppress(FileNotFoundError):  # Another render may be at work.
        mode = path.lstat().st_mode
        # A junction, on Windows, passes for a folder until it is resolved.
        if stat.S_ISDIR(mode) and path.resolve() == path.parent.resolve() / path.name:
            for inner in list(path.iterdir()):
                _remove_links(inner)
        elif not stat.S_ISREG(mode):
            path.unlink()


def adds_metadata(chapter: Chapter, markdown: str) -> bool:
    """Whether results hold a YAML block, which can name a filter, that the chapter does not."""
    written = {p.text.strip() for p in chapter.source.pieces if isinstance(p, Line)}
    lines = (line.strip() for block in _METADATA.findall(markdown) for line in block.splitlines())
    return any(":" in line and line not in written for line in lines)


def is_plain_result(chapter: Chapter, file: Path) -> bool:
    """Whether a frozen chapter has the chapter's own cells, and no settings of its own."""
    if not file.is_file():
        return False
    try:
        parts = json.loads(file.read_bytes())
        cells = [[part["code"], part["options"]] for part in parts if "prose" not in part]
        written = [[cell.code, cell.options] for cell in chapter.source.cells]
        texts = (
            part["prose"] if "prose" in part else "\n".join(map(text_of, part["outputs"]))
            for part in parts
        )
        return cells == json.loads(json.dumps(written, default=str)) and not adds_metadata(
            chapter, "\n".join(texts)
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return False
