"""`_freeze/`: each executed chapter, for all formats and both engines, with a seal beside it.

The seal lists what the chapter read, and hashes that with the results and all else that they
were made from. It is written last. So results that are stale, damaged or half-written all look
the same: not current.
"""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from shark_calc.assessment.manifest import RESULTS_FILE
from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.inputs.project import open_settings
from shark_calc.render import file_states
from shark_calc.render.book import ANSWERS, Book, Chapter
from shark_calc.render.cells import Part
from shark_calc.render.errors import RenderError
from shark_calc.render.fingerprint import digest, input_files, project_fingerprint
from shark_calc.render.flatten import flatten, with_placeholders
from shark_calc.render.foreign_files import is_plain_result
from shark_calc.render.reads import UNTRACEABLE, Reads, as_reads, changed, still_hold
from shark_calc.render.resources import named_in_text
from shark_calc.render.source import Line


def remove_tree(folder: Path) -> None:
    """Delete a folder if it exists. A failure is an error: what is left could be served."""
    if folder.exists():
        shutil.rmtree(folder)


class Freeze:
    """The frozen results of a book's chapters."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.folder = book.root / "_freeze"
        self.settings = open_settings(book.root)
        self.project = project_fingerprint(book.root, self.settings)
        self._covered = {*input_files(self.settings), RESULTS_FILE.as_posix()}
        self.reads: dict[str, Reads] = {c.name: self._sealed_reads(c) for c in book.chapters}
        """What each chapter read when it last ran."""

    def beyond_project(self, reads: Reads) -> Reads:
        """Without the files for which the project's fingerprint stands."""
        return {k: state for k, state in reads.items() if k.partition(" ")[2] not in self._covered}

    def result_file(self, chapter: Chapter) -> Path:
        return self.folder / Path(chapter.name).with_suffix(".json")

    def _seal_file(self, chapter: Chapter) -> Path:
        return self.result_file(chapter).with_suffix(".seal")

    def fingerprint(self, chapter: Chapter) -> str:
        """Changes with the project, and with the chapter's text and what it includes."""
        pieces = [
            piece.text if isinstance(piece, Line) else [piece.code, piece.options]
            for piece in chapter.source.pieces
        ]
        return digest(self.project, pieces, chapter.defaults)

    def _seal(self, chapter: Chapter) -> bytes:
        reads = self.reads[chapter.name]
        shown = named_in_text(self.book.root, chapter.name, with_placeholders(chapter.source))
        result = file_states.content(self.result_file(chapter))
        seal = {"hash": digest(self.fingerprint(chapter), reads, shown, result), "reads": reads}
        return json.dumps(seal, indent=1, sort_keys=True).encode() + b"\n"

    def _stored_seal(self, chapter: Chapter) -> bytes:
        seal = self._seal_file(chapter)
        return seal.read_bytes().replace(b"\r\n", b"\n") if seal.is_file() else b""

    def _sealed_reads(self, chapter: Chapter) -> Reads:
        if chapter.is_quartos:
            return {f"{UNTRACEABLE} has code that only Quarto runs": ""}
        with suppress(ValueError, LookupError, TypeError):
            if chapter.is_frozen:
                return as_reads(json.loads(self._stored_seal(chapter))["reads"])
        return {}

    def parts(self, chapter: Chapter) -> list[Part]:
        """The executed chapter, if it is sealed."""
        return json.loads(self.result_file(chapter).read_bytes())

    def is_sealed(self, chapter: Chapter) -> bool:
        """Whether the results are whole, and were made from this text and this project."""
        return (
            self._stored_seal(chapter) == self._seal(chapter)
            and is_plain_result(chapter, self.result_file(chapter))
            and store.is_intact(self.book.root, self.markdown(chapter))
        )

    def is_current(self, chapter: Chapter) -> bool:
        """Whether the chapter can be typeset without running any code."""
        return (not chapter.is_frozen or self.is_sealed(chapter)) and still_hold(
            self.book.root, self.reads[chapter.name]
        )

    def stale(self) -> list[Chapter]:
        return [chapter for chapter in self.book.chapters if not self.is_current(chapter)]

    def markdown(self, chapter: Chapter) -> str:
        """A chapter that is not left to run here, with its results in place."""
        source = chapter.source
        return (
            flatten(source, self.parts(chapter)) if chapter.is_frozen else with_placeholders(source)
        )

    def best_markdown(self, chapter: Chapter) -> str:
        """Any chapter, with as much of its results as is known."""
        return (
            self.markdown(chapter) if self.is_sealed(chapter) else with_placeholders(chapter.source)
        )

    def confirm(self) -> None:
        """Refuse results that may mix two states of the project."""
        root = self.book.root
        names = sorted({name for reads in self.reads.values() for name in changed(root, reads)})
        if names or project_fingerprint(root) != self.project:
            for chapter in self.book.chapters:
                self.discard(chapter)
            remove_tree(root / ANSWERS)
            what = ", ".join(names) or "The data, settings or code"
            raise RenderError(f"{what} changed during the render. Render again.")

    def discard(self, chapter: Chapter) -> None:
        """Drop a chapter's results, and any that Quarto froze: its freeze sees no data."""
        self._seal_file(chapter).unlink(missing_ok=True)
        self.result_file(chapter).unlink(missing_ok=True)
        for freezer in (self.folder, self.book.root / ".quarto" / "_freeze"):
            remove_tree(freezer / Path(chapter.name).with_suffix("") / "execute-results")

    def write(self, chapter: Chapter, parts: list[Part]) -> None:
        """Freeze a chapter. Outputs are set later, so one result serves every format."""
        flatten(chapter.source, parts)  # Refuses a caption with nothing under it.
        content = json.dumps(parts, indent=1, ensure_ascii=False, default=str)
        write_atomically(self.result_file(chapter), f"{content}\n")
        write_atomically(self._seal_file(chapter), self._seal(chapter))

    def prune(self) -> None:
        """Delete what no chapter uses, such as old exhibits and Quarto's copy of its scripts."""
        chapters = [chapter for chapter in self.book.chapters if chapter.is_frozen]
        kept = {*map(self.result_file, chapters), *map(self._seal_file, chapters)}
        used = store.names_in("\n".join(map(self.markdown, chapters)))
        kept |= {path for path in (self.book.root / store.FOLDER).glob("*") if path.stem in used}
        for path in sorted(set(self.folder.rglob("*")) - kept, reverse=True):
            if not path.is_dir():
                path.unlink()
            elif not any(path.iterdir()):
                path.rmdir()
