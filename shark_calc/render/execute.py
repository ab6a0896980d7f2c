"""Executing stale chapters, running as few of their cells as possible."""

import ast
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event

from shark_calc.assessment.workers import worker_count
from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.render.book import ANSWERS, Chapter
from shark_calc.render.cells import assemble
from shark_calc.render.errors import RenderError, UnsupportedError
from shark_calc.render.fingerprint import digest
from shark_calc.render.freeze import Freeze
from shark_calc.render.kernel import Kernel
from shark_calc.render.source import Cell, Line


def _only_shows(piece: Line | Cell, code: str) -> bool:
    """Whether later code cannot depend on this: an inline value, or one captioned expression."""
    try:
        tree = ast.parse(code)
    except SyntaxError:
        return False
    if any(isinstance(node, ast.NamedExpr) for node in ast.walk(tree)):
        return False
    exhibit = isinstance(piece, Line) or bool(piece.caption)
    return exhibit and [type(statement) for statement in tree.body] == [ast.Expr]


class _Replay:
    """Answers from a chapter's last run, and from the kernel where there is none.

    An answer is keyed by the project's fingerprint, by every earlier cell that could have
    changed the kernel's state, and by its own code. So editing prose runs nothing, and a new
    figure runs only itself and the chapter's set-up.
    """

    def __init__(self, freeze: Freeze, chapter: Chapter, kernel: Kernel, stop: Event) -> None:
        self.root, self.kernel, self.stop = freeze.book.root, kernel, stop
        self.file = self.root / ANSWERS / f"{digest(chapter.name)[:16]}.json"
        self.state = freeze.project
        self.known = self._load()
        self.used: dict[str, str] = {}
        self.owed: list[tuple[Line | Cell, str]] = []
        self.started = False

    def _load(self) -> dict[str, str]:
        with suppress(OSError, ValueError, TypeError):
            check, answers = json.loads(self.file.read_bytes())
            if check == digest(answers):
                return answers
        return {}

    def save(self, answers: dict[str, str]) -> None:
        write_atomically(self.file, json.dumps([digest(answers), answers]).encode())

    def __call__(self, piece: Line | Cell, code: str) -> str:
        if self.stop.is_set():
            raise RenderError("The render was interrupted.")
        key = digest(self.state, code, isinstance(piece, Cell) and [piece.options.get("output")])
        changes_state = not _only_shows(piece, code)
        if changes_state:
            self.state = key
        if key in self.known and store.is_intact(self.root, self.known[key]):
            if changes_state:
                self.owed.append((piece, code))
        else:
            if not self.started:
                self.kernel.new_chapter()
                self.started = True
            while self.owed:
                self.kernel.run(*self.owed.pop(0))
            self.known[key] = self.kernel.run(piece, code)
        self.used[key] = self.known[key]
        return self.used[key]


def _execute(freeze: Freeze, chapter: Chapter, kernel: Kernel, stop: Event) -> None:
    replay = _Replay(freeze, chapter, kernel, stop)
    try:
        markdown = assemble(chapter.source, replay)
    except RenderError:
        replay.save(replay.known)  # the cells above the failure need not run again
        raise
    replay.save(replay.used)
    freeze.write(chapter, markdown)
    if replay.started:
        print(f"Executed {chapter.name}", file=sys.stderr)


def execute(freeze: Freeze, chapters: list[Chapter], *, quarto_follows: bool = False) -> None:
    """Freeze these chapters, several at a time, and report every one that fails.

    If Quarto follows, a chapter with output that only it can set is left stale for it.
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
                    _execute(freeze, waiting.get_nowait(), kernel, stop)
                except RenderError as failure:
                    if not (quarto_follows and isinstance(failure, UnsupportedError)):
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
