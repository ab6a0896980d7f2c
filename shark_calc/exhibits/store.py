"""The files behind each rendered exhibit, kept once for all formats and named by their content."""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from shark_calc.files import write_atomically

FOLDER = Path("_freeze", "exhibits")
_MARKER = re.compile(r'^::: \{\.exhibit name="([0-9a-f]+)"\}$', re.MULTILINE)


def _name(parts: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for suffix in sorted(parts):
        digest.update(hashlib.sha256(parts[suffix]).digest())
    return digest.hexdigest()[:16]


def save(root: Path, parts: Mapping[str, bytes]) -> str:
    """Store an exhibit's files, keyed by suffix, and return the Markdown that stands for it."""
    name = _name(parts)
    for suffix, content in parts.items():
        write_atomically(root / FOLDER / f"{name}{suffix}", content)
    return f'::: {{.exhibit name="{name}"}}\n:::\n'


def describe(root: Path, name: str) -> dict[str, Any]:
    """What an exhibit is (its `kind`), with a table's cells or a figure's size and alt text."""
    return json.loads((root / FOLDER / f"{name}.json").read_bytes())


def names_in(markdown: str) -> set[str]:
    """The exhibits that a piece of executed Markdown shows."""
    return set(_MARKER.findall(markdown))


def is_intact(root: Path, markdown: str) -> bool:
    """Whether every file that this Markdown needs is present and undamaged."""

    def parts(name: str) -> dict[str, bytes]:
        paths = filter(Path.is_file, (root / FOLDER).glob(f"{name}.*"))
        return {path.suffix: path.read_bytes() for path in paths}

    return all(name == _name(parts(name)) for name in names_in(markdown))
