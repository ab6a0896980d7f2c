"""The answers of a chapter's last run, so that an edit runs as few of its cells as possible."""

import ast
import json
from contextlib import suppress
from threading import Event

from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.render.book import ANSWERS, Chapter
from shark_calc.render.cells import assemble
from shark_calc.render.errors import RenderError, UnsupportedError
from shark_calc.render.fingerprint import digest
from shark_calc.render.foreign_files import adds_metadata
from shark_calc.render.freeze import Freeze
from shark_calc.render.kernel import Kernel
from shark_calc.render.reads import Reads, as_reads, still_hold
from shark_calc.render.source import Cell, Line

_FOR_QUARTO = "<!-- output that only Quarto can set -->"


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


def _is_skipped(piece: Line | Cell) -> bool:
    return isinstance(piece, Cell) and piece.options.get("eval") is False


def _keys(state: str, chapter: Chapter) -> list[str]:
    keys = []
    for piece in chapter.source.pieces:
        for code in [piece.code] if isinstance(piece, Cell) else piece.expressions:
            options = isinstance(piece, Cell) and [piece.options.get("output"), _is_skipped(piece)]
            keys.append(digest(state, code, options))
            if not _only_shows(piece, code):
                state = keys[-1]
    return keys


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
        self.answers: dict[str, str] = {}
        self.reads: Reads = {}
        self.readers: set[str] = set()
        self.owed: list[tuple[str, Line | Cell, str]] = []
        self.started = False
        self._load()

    def _load(self) -> None:
        with suppress(OSError, ValueError, TypeError):
            check, stored = json.loads(self.file.read_bytes())
            answers, reads, readers = stored
            if (
                check == digest(stored)
                and set(readers) <= set(self.keys)
                and not adds_metadata(self.chapter, "\n".join(dict(answers).values()))
                and still_hold(self.root, as_reads(reads))
            ):
                self.answers, self.reads, self.readers = dict(answers), as_reads(reads), {*readers}

    def _save(self) -> None:
        answers = {key: self.answers[key] for key in self.keys if key in self.answers}
        stored = [answers, self.reads, sorted(self.readers)]
        write_atomically(self.file, json.dumps([digest(stored), stored]))

    def _run(self, key: str, piece: Line | Cell, code: str, quarto_follows: bool) -> str:
        try:
            answer = "" if _is_skipped(piece) else self.kernel.run(piece, code)
        except UnsupportedError:
            if not quarto_follows:
                raise
            answer = _FOR_QUARTO
        if reads := self.freeze.beyond_project(self.kernel.take_reads()):
            self.reads |= reads
            self.readers.add(key)
        return answer

    def markdown(self, quarto_follows: bool) -> str:
        """The executed chapter. If Quarto follows, a stand-in marks output that only it can set."""
        keys = iter(self.keys)

        def is_usable(answer: str) -> bool:
            return quarto_follows if answer == _FOR_QUARTO else store.is_intact(self.root, answer)

        def answer(piece: Line | Cell, code: str) -> str:
            if self.stop.is_set():
                raise RenderError("The render was interrupted.")
            key = next(keys)
            if key in self.answers and is_usable(self.answers[key]):
                if not _only_shows(piece, code):
                    self.owed.append((key, piece, code))
                return self.answers[key]
            if not self.started:
                self.kernel.new_chapter()
                self.started = True
            while self.owed:
                self._run(*self.owed.pop(0), quarto_follows)
            self.answers[key] = self._run(key, piece, code, quarto_follows)
            return self.answers[key]

        try:
            return assemble(self.chapter.source, answer)
        finally:
            self._save()  # The cells above a failure need not run again.

    @property
    def needs_quarto(self) -> bool:
        return _FOR_QUARTO in map(self.answers.get, self.keys)
