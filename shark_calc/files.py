"""Writing files so that a reader sees the old content or the new, never a part of either."""

import errno
import hashlib
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from pathlib import Path

from shark_calc.errors import SharkCalcError

_REMEDIES = {
    errno.ENOSPC: "Free some disk space and run the command again.",
    errno.EDQUOT: "Free some of your disk quota and run the command again.",
    errno.EROFS: "Copy the project to a folder that you can write to.",
    errno.EACCES: "Give yourself write access, or copy the project to a folder of your own.",
}
_CLOSE_IT = "Close the file in Excel or any other program that has it open, and try again."
_LONGEST_WRITE_SECONDS = 600
_WINDOWS_ACCESS_DENIED, _WINDOWS_IN_USE = 5, (32, 33)


class StorageError(SharkCalcError):
    """A file could not be written."""


@contextmanager
def explaining_storage_errors(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write `path` into an error with a remedy."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or error
        raise StorageError(f"Cannot write {path}: {cause}.\n{_remedy(error)}") from error


def _remedy(error: OSError) -> str:
    # Windows also says "access denied" of a file that is replaced while it is open.
    windows_code = getattr(error, "winerror", None)
    if windows_code in _WINDOWS_IN_USE:
        return _CLOSE_IT
    remedy = _REMEDIES.get(error.errno or 0, "Check that the folder can be written to.")
    if windows_code == _WINDOWS_ACCESS_DENIED:
        return f"{_CLOSE_IT} If it is not open: {remedy[0].lower()}{remedy[1:]}"
    return remedy


def open_file(path: Path) -> BufferedReader:
    """Open an ordinary file to read. A pipe or a device in its place might never end."""
    if not path.is_file():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    return path.open("rb")


def file_checksum(path: Path) -> str:
    """The SHA-256 of an ordinary file."""
    with open_file(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def remove_file(path: Path) -> None:
    if os.path.lexists(path):
        with explaining_storage_errors(path):
            path.unlink(missing_ok=True)


def is_abandoned_draft(path: Path) -> bool:
    """Whether this is what is left of a `write_atomically` that was killed."""
    return path.match(".*.tmp") and time.time() - path.stat().st_mtime > _LONGEST_WRITE_SECONDS


def write_if_changed(path: Path, text: str) -> None:
    """So that a project that is up to date can be checked in a read-only folder."""
    content = text.encode()
    with suppress(OSError), open_file(path) as stream:
        if stream.read(len(content) + 1) == content:
            return
    write_atomically(path, content)


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path` in one step. Text is written as UTF-8 with its line ends unchanged."""
    draft = path.with_name(f".{secrets.token_hex(6)}.tmp")
    with explaining_storage_errors(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                stream.write(content.encode() if isinstance(content, str) else content)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()
