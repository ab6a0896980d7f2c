"""One render at a time in a project.

The turn belongs to a process and not to an open file, because under Quarto it is taken by one
short-lived hook and given back by another. It ends when its owner does.
"""

import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
from filelock import FileLock

from shark_calc.render.book import WORK

_POLL_SECONDS = 0.2
_OWNER = WORK / "owner"


def _identity(process: psutil.Process) -> str:
    # Ids are reused, so the process's name goes with it.
    return f"{process.pid} {process.name()}"


def _owner(root: Path) -> int | None:
    with suppress(OSError, ValueError, psutil.Error):
        written = (root / _OWNER).read_text(encoding="utf-8")
        process = psutil.Process(int(written.partition(" ")[0]))
        if _identity(process) == written and process.status() != psutil.STATUS_ZOMBIE:
            return process.pid
    return None


def take_turn(root: Path, pid: int) -> None:
    """Wait until no other process is rendering here, and make `pid` the one that is.

    A process shares the turn of one that started it, as Quarto does under `shark-calc render`.
    """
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


def end_turn(root: Path, pid: int) -> None:
    if _owner(root) == pid:
        with suppress(OSError):
            (root / _OWNER).unlink()
