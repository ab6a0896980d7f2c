"""The state of a file or a folder, as a short text that is the same in every clone.

A kernel imports this before a chapter's first cell, so it imports no library.
"""

import hashlib
import os
import re
import stat
import time
from pathlib import Path

ABSENT, FOLDER, FILE, SPECIAL = "absent", "folder", "file", "special"
_CHUNK_BYTES = 1 << 20
_COARSEST_CLOCK_SECONDS = 2
# What a render, Python, Git, a file manager or an open spreadsheet leaves in a folder.
_STRAY_FILE = re.compile(
    r"_book|_freeze|_results|\.quarto|.*\.quarto_ipynb.*|__pycache__|\.ipynb_checkpoints|\.git"
    r"|\.venv|\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*"
)
_hashes: dict[tuple[object, ...], str] = {}


def kind(path: Path) -> str:
    """What is at the end of a path, through any links."""
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError):
        return ABSENT
    return FILE if stat.S_ISREG(mode) else FOLDER if stat.S_ISDIR(mode) else SPECIAL


def content(path: Path) -> str:
    """A hash of a file, whatever its line ends. A device or a pipe is never opened."""
    if (found := kind(path)) != FILE:
        return found
    try:
        facts = path.stat()
        version = (path, facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns)
        if version in _hashes:
            return _hashes[version]
        # A file that was saved just now could be saved again under the same time.
        is_settled = time.time() - max(facts.st_mtime, facts.st_ctime) > _COARSEST_CLOCK_SECONDS
        found = _hash(path, facts.st_size)
    except OSError:
        return "unreadable"
    if is_settled:
        _hashes[version] = found
    return found


def _hash(path: Path, size: int) -> str:
    """Reads no more than `size`, since the system's own files may have no end."""
    digest, held, is_text = hashlib.sha256(), b"", True
    with path.open("rb") as stream:
        while size and (chunk := stream.read(min(size, _CHUNK_BYTES))):
            size -= len(chunk)
            chunk, held = held + chunk, b""
            if is_text := is_text and b"\0" not in chunk:
                if chunk.endswith(b"\r"):
                    chunk, held = chunk[:-1], b"\r"
                chunk = chunk.replace(b"\r\n", b"\n")
            digest.update(chunk)
    digest.update(held)
    return digest.hexdigest()


def is_stray_file(name: str) -> bool:
    return bool(_STRAY_FILE.fullmatch(name))


def listing(path: Path) -> str:
    """A hash of the names in a folder."""
    try:
        names = [
            f"{p.name}/" if p.is_dir() else p.name
            for p in path.iterdir()
            if not is_stray_file(p.name)
        ]
    except (OSError, ValueError):
        return kind(path)
    return text_hash("\0".join(sorted(names)))


def link_target(path: Path) -> str:
    """A hash of where a link points."""
    try:
        return text_hash(str(path.readlink()))
    except (OSError, ValueError):
        return kind(path)


def text_hash(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()
