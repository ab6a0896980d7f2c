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
from shark_calc.render.reads import are_own_modules
from shark_calc.render.replay import Replay


def _execute(freeze: Freeze, chapter: Chapter, kernel: Kernel, stop: Event) -> None:
    freeze.discard(chapter)
    if chapter.is_quartos:
        return
    freeze.reads[chapter.name] = {}
    replay = Replay(freeze, chapter, kernel, stop)
    parts = replay.parts()
    freeze.reads[chapter.name] = replay.reads
    freeze.write(chapter, parts)
    if replay.started:
        print(f"Executed {chapter.name}", file=sys.stderr)
        if not are_own_modules(replay.reads):
            kernel.close()  # Its modules would keep what they read, unseen by the next chapter.


def execute(freeze: Freeze, chapters: list[Chapter]) -> None:
    """Freeze these chapters, several at a time, and report every one that fails."""
    waiting: SimpleQueue[Chapter] = SimpleQueue()
    for chapter in sorted(chapters, key=lambda chapter: -len(chapter.source.pieces)):
        waiting.put(chapter)
    failures: list[RenderError] = []
    stop = Event()

    def work() -> None:
        with Kernel(freeze.book.root) as kernel, suppress(Empty):
            while not stop.is_set():
                try:
                    _execute(freeze, waiting.get_nowait(), kernel, stop)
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
