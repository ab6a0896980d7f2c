"""Executing stale chapters, and recording what they read."""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event

from shark_calc.assessment.workers import worker_count
from shark_calc.render.book import Chapter
from shark_calc.render.errors import RenderError
from shark_calc.render.freeze import Freeze
from shark_calc.render.kernel import Kernel
from shark_calc.render.reads import UNTRACEABLE
from shark_calc.render.replay import Replay


def _execute(replay: Replay, quarto_follows: bool) -> None:
    freeze, chapter = replay.freeze, replay.chapter
    source = chapter.source
    freeze.discard(chapter)
    freeze.reads[chapter.name] = {}
    # Quarto would run the cells of hidden blocks too.
    may_leave = quarto_follows and not source.omits_blocks
    is_quartos = may_leave and bool(source.unsupported or freeze.book.execution_settings)
    if is_quartos and (source.has_other_code or freeze.book.chooses_what_runs):
        freeze.reads[chapter.name] = {f"{UNTRACEABLE} has code that only Quarto runs": ""}
        return
    try:
        markdown = replay.markdown(may_leave)
    except RenderError:
        if not is_quartos:
            raise
        # Quarto may have been told to allow the error. If not, it reports it.
        freeze.reads[chapter.name] = {f"{UNTRACEABLE} has a cell that fails outside Quarto": ""}
        replay.kernel.close()
        return
    freeze.reads[chapter.name] = replay.reads
    if is_quartos or replay.needs_quarto:
        freeze.left_to_quarto[chapter.name] = markdown
    else:
        freeze.write(chapter, markdown)
        if replay.started:
            print(f"Executed {chapter.name}", file=sys.stderr)
    if replay.started and replay.reads:
        replay.kernel.close()  # Its modules would keep what they read, unseen by the next chapter.


def execute(freeze: Freeze, chapters: list[Chapter], *, quarto_follows: bool = False) -> None:
    """Freeze these chapters, several at a time, and report every one that fails.

    If Quarto follows, a chapter that only it can set is left stale for it. That chapter runs here
    all the same, because Quarto's kernel does not record what it reads.
    """
    waiting: SimpleQueue[Chapter] = SimpleQueue()
    for chapter in sorted(chapters, key=lambda chapter: -len(chapter.source.pieces)):
        waiting.put(chapter)
    failures: list[RenderError] = []
    stop = Event()

    def work() -> None:
        with Kernel(freeze.book.root) as kernel, suppress(Empty):
            while not stop.is_set():
                try:
                    _execute(Replay(freeze, waiting.get_nowait(), kernel, stop), quarto_follows)
                except RenderError as failure:
                    failures.append(failure)
                    kernel.close()

    workers = worker_count()
    with ThreadPoolExecutor(workers) as pool:
        try:
            for worker in [pool.submit(work) for _ in range(workers)]:
                worker.result()
        finally:
            stop.set()
    freeze.confirm()
    if failures:
        raise type(failures[0])("\n\n".join(sorted(map(str, failures))))
