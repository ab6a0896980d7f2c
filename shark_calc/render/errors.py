"""What can go wrong in a render."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from shark_calc.errors import SharkCalcError


class RenderError(SharkCalcError):
    """A cell, a typesetter or the disk failed."""


class SourceError(RenderError):
    """A chapter or `_quarto.yml` needs correcting."""

    exit_status = 2


class UnsupportedError(SourceError):
    """Only Quarto can render this."""


@contextmanager
def explaining_disk_faults(root: Path) -> Iterator[None]:
    """Turn a full disk or a read-only folder into a message."""
    try:
        yield
    except OSError as error:
        raise RenderError(
            f"{error.filename or root}: {error.strerror or error}. The previous report is "
            "unchanged. Check that the folder can be written to, that its disk has room and "
            "that no program holds the report open, then render again."
        ) from error
