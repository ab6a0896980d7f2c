"""Keeping two commands from doing the same work in one project at once."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from shark_calc.assessment.cache import RESULTS_FOLDER
from shark_calc.files import explaining_storage_errors


@contextmanager
def one_at_a_time(directory: Path, work: str) -> Iterator[None]:
    """A second command waits for the first. The system frees the lock of one that is killed."""
    path = directory / RESULTS_FOLDER / f"{work}.lock"
    lock = FileLock(path)
    with explaining_storage_errors(path):
        path.parent.mkdir(exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            print("Waiting for another shark-calc command in this folder.", file=sys.stderr)
            lock.acquire()
    try:
        yield
    finally:
        lock.release()
