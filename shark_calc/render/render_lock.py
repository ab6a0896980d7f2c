"""One render at a time in a project.

The lock belongs to a process and not to an open file, because under Quarto it is taken by one
short-lived hook and released by another. It ends when its owner does.
"""

import sys
import time
import uuid
from contextlib import suppress
from pathlib import Path

import psutil
from filelock import FileLock

from shark_calc.render.book import WORK
from shark_calc.render.foreign_files import remove_links

_POLL_SECONDS = 0.2
_CLOCK_DRIFT_SECONDS = 5
_OWNER = WORK / "owner"


def _identity(process: psutil.Process) -> str:
    """Ids are reused, and a folder may come from another machine, so the start goes with the id."""
    return f"{process.pid} {process.create_time()} {uuid.uuid4().hex}"


def render_id(root: Path) -> str:
    """The same throughout one render, and different for every other."""
    with suppress(OSError, ValueError):
        return (root / _OWNER).read_text(encoding="utf-8")
    return ""


def _owner(root: Path) -> int | None:
    with suppress(OSError, ValueError, OverflowError, psutil.Error):
        pid, started, _ = render_id(root).split()
        process = psutil.Process(int(pid))
        is_same = abs(process.create_time() - float(started)) < _CLOCK_DRIFT_SECONDS
        if is_same and process.status() != psutil.STATUS_ZOMBIE:
            return process.pid
    return None


def acquire_lock(root: Path, pid: int) -> None:
    """Wait until no other process is rendering here, and make `pid` the one that is.

    A process shares the lock of one that started it, as Quarto does under `shark-calc render`.
    """
    remove_links(root)
    (root / WORK).mkdir(parents=True, exist_ok=True)
    process, told = psutil.Process(pid), False
    family = {relative.pid for relative in (process, *process.parents())}
    while True:
        with FileLock(root / WORK / "owner.lock"):
            if (owner := _owner(root)) is None:
                (root / _OWNER).write_text(_identity(process), encoding="utf-8")
                return
        if owner in family:
            return
        if not told:
            print(f"Waiting for another render in this folder (process {owner}).", file=sys.stderr)
            told = True
        time.sleep(_POLL_SECONDS)


def release_lock(root: Path, pid: int) -> None:
    if _owner(root) == pid:
        with suppress(OSError):
            (root / _OWNER).unlink()
