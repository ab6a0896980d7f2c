"""Showing long work: a bar in a terminal, a line now and then in a log."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.runner import Progress

_SECONDS_BETWEEN_LINES = 5


@contextmanager
def showing_progress(total: int) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _log_lines(total)
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn())
    with bars.Progress(
        "Analyses", *columns, "{task.description}", console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda done, running: bar.update(
            task, completed=done, description=", ".join(map(str, running))
        )


def _log_lines(total: int) -> Progress:
    last_line = -float("inf")

    def log(done: int, running: Sequence[Needs]) -> None:
        nonlocal last_line
        if time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            print(f"[{done}/{total}] {', '.join(map(str, running))}", file=sys.stderr, flush=True)

    return log
