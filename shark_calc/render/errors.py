"""What can go wrong in a render."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from shark_calc.errors import SharkCalcError

CLOSE_IT = "Close the file (in Word, Excel or the PDF viewer), then render again."
# Windows' codes for a denied access, a sharing violation and a locked region.
_HELD_OPEN = (5, 32, 33)


class RenderError(SharkCalcError):
    """A cell, a typesetter or the disk failed."""


class SourceError(RenderError):
    """A chapter or `_quarto.yml` needs correcting."""

    exit_status = 2


class UnsupportedError(SourceError):
    """Only Quarto can render this."""


def is_held_open(error: OSError) -> bool:
    """Whether Windows refused as it does when another program has the file open."""
    return getattr(error, "winerror", None) in _HELD_OPEN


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
