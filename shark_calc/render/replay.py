"""The answers of a chapter's last run, so that an edit runs as few of its cells as possible."""

import ast
import json
from contextlib import suppress
from threading import Event
from typing import Any

from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.render.book import ANSWERS, Chapter
from shark_calc.render.cells import Part, assemble, text_of
from shark_calc.render.errors import RenderError
from shark_calc.render.fingerprint import digest
from shark_calc.render.foreign_files import adds_metadata
from shark_calc.render.freeze import Freeze
from shark_calc.render.kernel import Kernel
from shark_calc.render.reads import Reads, as_reads, still_hold
from shark_calc.render.source import CodeCell, Line

_RUN_OPTIONS = ("eval", "error", "warning")


def _only_shows(piece: Line | CodeCell, code: str) -> bool:
    """Whether later code cannot depend on this: an inline value, or one captioned expression."""
    try:
        tree = ast.parse(code)
    except SyntaxError:
        return False
    if any(isinstance(node, ast.NamedExpr) for node in ast.walk(tree)):
        return False
    exhibit = isinstance(piece, Line) or bool(piece.caption)
    return exhibit and [type(statement) for statement in tree.body] == [ast.Expr]


def _run_options(chapter: Chapter, cell: CodeCell) -> dict[str, Any]:
    options = chapter.defaults | cell.options
    return {name: options.get(name) for name in _RUN_OPTIONS}


def _keys(project: str, chapter: Chapter) -> list[str]:
    keys, state = [], digest(project, chapter.defaults)
    for piece in chapter.source.pieces:
        for code in [piece.code] if isinstance(piece, CodeCell) else piece.expressions:
            options = isinstance(piece, CodeCell) and _run_options(chapter, piece)
            keys.append(digest(state, code, options))
            if not _only_shows(piece, code):
                state = keys[-1]
    return keys


def _text(answer: Any) -> str:
    """An answer is an inline value's Markdown, or a cell's outputs."""
    return answer if isinstance(answer, str) else "\n".join(map(text_of, answer))


class Replay:
    """Answers from a chapter's last run, and from the kernel where there is none.

    An answer is keyed by the project's fingerprint, by every earlier cell that could have
    changed the kernel's state, and by its own code. So editing prose runs nothing, and a new
    figure runs only itself and the chapter's set-up.

    One cell may keep what it read for another. So no answer outlives a change to anything that
    the chapter read, or to a cell that read something.
    """

    def __init__(self, freeze: Freeze, chapter: Chapter, kernel: Kernel, stop: Event) -> None:
        self.freeze, self.chapter, self.kernel, self.stop = freeze, chapter, kernel, stop
        self.root = freeze.book.root
        self.file = self.root / ANSWERS / f"{digest(chapter.name)[:16]}.json"
        self.keys = _keys(freeze.project, chapter)
        self.answers: dict[str, Any] = {}
        self.reads: Reads = {}
        self.readers: set[str] = set()
        self.owed: list[tuple[str, Line | CodeCell, str]] = []
        self.started = False
        self._load()

    def _load(self) -> None:
        with suppress(OSError, ValueError, TypeError, AttributeError):
            check, stored = json.loads(self.file.read_bytes())
            answers, reads, readers = stored
            if (
                check == digest(stored)
                and set(readers) <= set(self.keys)
                and not adds_metadata(self.chapter, "\n".join(map(_text, dict(answers).values())))
                and still_hold(self.root, as_reads(reads))
            ):
                self.answers, self.reads, self.readers = dict(answers), as_reads(reads), {*readers}

    def _save(self) -> None:
        answers = {key: self.answers[key] for key in self.keys if key in self.answers}
        stored = [answers, self.reads, sorted(self.readers)]
        write_atomically(self.file, json.dumps([digest(stored), stored]))

    def _run(self, key: str, piece: Line | CodeCell, code: str) -> Any:
        answer: Any = []
        if isinstance(piece, Line):
            answer = self.kernel.value(piece, code)
        elif (options := _run_options(self.chapter, piece))["eval"] is not False:
            answer = self.kernel.run(piece, options)
        if reads := self.freeze.beyond_project(self.kernel.take_reads()):
            self.reads |= reads
            self.readers.add(key)
        return answer

    def parts(self) -> list[Part]:
        """The executed chapter."""
        keys = iter(self.keys)

        def answer(piece: Line | CodeCell, code: str) -> Any:
            if self.stop.is_set():
                raise RenderError("The render was interrupted.")
            key = next(keys)
            if key in self.answers and store.is_intact(self.root, _text(self.answers[key])):
                if not _only_shows(piece, code):
                    self.owed.append((key, piece, code))
                return self.answers[key]
            if not self.started:
                self.kernel.new_chapter(self.chapter.defaults)
                self.started = True
            while self.owed:
                self._run(*self.owed.pop(0))
            self.answers[key] = self._run(key, piece, code)
            return self.answers[key]

        try:
            return assemble(self.chapter.source, answer)
        finally:
            self._save()  # The cells above a failure need not run again.
