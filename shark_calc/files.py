"""Writing files so that a reader sees the old content or the new, never a part of either."""

import errno
import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from shark_calc.errors import SharkCalcError

_REMEDIES = {
    errno.ENOSPC: "Free some disk space and run the command again.",
    errno.EDQUOT: "Free some of your disk quota and run the command again.",
    errno.EROFS: "Copy the project to a folder that you can write to.",
    errno.EACCES: "Give yourself write access, or copy the project to a folder of your own.",
}
_LONGEST_WRITE_SECONDS = 600


class StorageError(SharkCalcError):
    """A file could not be written."""


@contextmanager
def explaining_storage_errors(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write `path` into an error with a remedy."""
    try:
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Check that the folder can be written to.")
        raise StorageError(f"Cannot write {path}: {error.strerror or error}.\n{remedy}") from error


def is_abandoned_draft(path: Path) -> bool:
    """Whether this is what is left of a `write_atomically` that was killed."""
    return path.match(".*.tmp") and time.time() - path.stat().st_mtime > _LONGEST_WRITE_SECONDS


def write_if_changed(path: Path, text: str) -> None:
    """So that a project that is up to date can be checked in a read-only folder."""
    with suppress(OSError):
        if path.read_bytes() == text.encode():
            return
    write_atomically(path, text)


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path` in one step. Text is written as UTF-8 with its line ends unchanged."""
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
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
