"""`_freeze/` in Quarto's format, with a seal beside each chapter's results.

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
from shark_calc.render.book import ANSWERS, Book, Chapter
from shark_calc.render.cells import from_quarto, skeleton
from shark_calc.render.errors import RenderError
from shark_calc.render.fingerprint import (
    digest,
    files_digest,
    input_files,
    project_fingerprint,
)
from shark_calc.render.foreign_files import is_plain_result
from shark_calc.render.reads import Reads, as_reads, changed, still_hold
from shark_calc.render.resources import named_in_text
from shark_calc.render.source import Line

_RESULTS = ("html.json", "typ.json", "docx.json")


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
        self.left_to_quarto: dict[str, str] = {}
        """The Markdown of each chapter that has run here, but that Quarto must run again."""

    def beyond_project(self, reads: Reads) -> Reads:
        """Without the files for which the project's fingerprint stands."""
        return {k: state for k, state in reads.items() if k.partition(" ")[2] not in self._covered}

    def _folder(self, chapter: Chapter) -> Path:
        return self.folder / Path(chapter.name).with_suffix("")

    def _seal_file(self, chapter: Chapter) -> Path:
        # Beside the folder, in which Quarto allows only folders.
        return self.folder / Path(chapter.name).with_suffix(".seal")

    def _parts(self, chapter: Chapter) -> list[Path]:
        folder = self._folder(chapter)
        return [folder / "execute-results", *folder.glob("figure-*/")]

    def fingerprint(self, chapter: Chapter) -> str:
        """Changes with the project, and with the chapter's text and what it includes."""
        pieces = [
            piece.text if isinstance(piece, Line) else [piece.code, piece.options]
            for piece in chapter.source.pieces
        ]
        return digest(self.project, pieces, chapter.md5, self.book.execution_settings)

    def _seal(self, chapter: Chapter) -> bytes:
        files = (path for part in self._parts(chapter) for path in part.glob("*"))
        reads = self.reads[chapter.name]
        shown = named_in_text(self.book.root, chapter.name, skeleton(chapter.source))
        whole = digest(self.fingerprint(chapter), reads, shown, files_digest(self.folder, files))
        return (
            json.dumps({"hash": whole, "reads": reads}, indent=1, sort_keys=True).encode() + b"\n"
        )

    def _stored_seal(self, chapter: Chapter) -> bytes:
        seal = self._seal_file(chapter)
        return seal.read_bytes().replace(b"\r\n", b"\n") if seal.is_file() else b""

    def _sealed_reads(self, chapter: Chapter) -> Reads:
        with suppress(ValueError, LookupError, TypeError):
            if chapter.source.has_code:
                return as_reads(json.loads(self._stored_seal(chapter))["reads"])
        return {}

    def _result_files(self, chapter: Chapter) -> list[Path]:
        return sorted(self._folder(chapter).glob("execute-results/*.json"))

    def _results(self, chapter: Chapter) -> list[str]:
        paths = self._result_files(chapter)
        return [json.loads(path.read_bytes())["result"]["markdown"] for path in paths]

    def is_sealed(self, chapter: Chapter) -> bool:
        """Whether the results are whole, and were made from this text and this project."""
        files = self._result_files(chapter)
        return (
            bool(files)
            and self._stored_seal(chapter) == self._seal(chapter)
            and all(is_plain_result(chapter, file) for file in files)
            and store.is_intact(self.book.root, self.markdown(chapter))
        )

    def is_current(self, chapter: Chapter) -> bool:
        """Whether the chapter can be typeset without running any code."""
        return not chapter.source.has_code or (
            self.is_sealed(chapter) and still_hold(self.book.root, self.reads[chapter.name])
        )

    def stale(self) -> list[Chapter]:
        return [chapter for chapter in self.book.chapters if not self.is_current(chapter)]

    def markdown(self, chapter: Chapter) -> str:
        """A current chapter, with its results in place."""
        return self._results(chapter)[0] if chapter.source.has_code else skeleton(chapter.source)

    def best_markdown(self, chapter: Chapter) -> str:
        """Any chapter, with as much of its results as is known."""
        if self.is_sealed(chapter):
            return self.markdown(chapter)
        return self.left_to_quarto.get(chapter.name) or skeleton(chapter.source)

    def needs_quarto(self, chapter: Chapter) -> bool:
        """Whether Quarto has frozen output of a kind that the embedded engine cannot set."""
        return len(self._parts(chapter)) > 1 or any(
            "```{=html}" in markdown for markdown in self._results(chapter)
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
        """Drop a chapter's results, which makes Quarto execute it."""
        self._seal_file(chapter).unlink(missing_ok=True)
        for part in self._parts(chapter):
            remove_tree(part)

    def write(self, chapter: Chapter, markdown: str) -> None:
        """Freeze a chapter for every format: exhibits are set later, so one result serves all."""
        self.discard(chapter)
        result = {"engine": "jupyter", "markdown": markdown, "supporting": [], "filters": []}
        content = json.dumps({"hash": chapter.md5, "result": result}, indent=2, ensure_ascii=False)
        for name in _RESULTS:
            write_atomically(self._folder(chapter) / "execute-results" / name, content)
        write_atomically(self._seal_file(chapter), self._seal(chapter))

    def adopt(self, chapter: Chapter) -> None:
        """Seal what Quarto has just executed, as the bytes that the embedded engine writes.

        `reads` must hold the record of the run that `execute` made before Quarto's.
        """
        if not chapter.source.has_code or self.is_sealed(chapter):
            return
        if not (results := self._results(chapter)):
            return
        if chapter.source.unsupported or self.needs_quarto(chapter):
            write_atomically(self._seal_file(chapter), self._seal(chapter))
        else:
            self.write(chapter, from_quarto(chapter.source, results[0]))

    def prune(self) -> None:
        """Delete what no chapter uses: old exhibits, chapters that left, half-written files."""
        chapters = [chapter for chapter in self.book.chapters if chapter.source.has_code]
        folders = {self._folder(chapter) for chapter in chapters}
        for results in list(self.folder.rglob("execute-results")):
            if results.parent not in folders:
                remove_tree(results.parent)
        used = store.names_in("\n".join(text for c in chapters for text in self._results(c)))
        unused = [p for p in (self.book.root / store.FOLDER).glob("*") if p.stem not in used]
        unused += set(self.folder.rglob("*.seal")) - set(map(self._seal_file, chapters))
        for path in {*unused, *self.folder.rglob(".*.tmp")}:
            path.unlink()
        remove_tree(self.folder / "site_libs")  # Quarto's copy of its own scripts
