"""`_freeze/` in Quarto's format, with a seal beside each chapter's results.

The seal hashes the results together with everything that they were made from, and is written
last. So results that are stale, damaged or half-written all look the same: unsealed.
"""

import json
import shutil
from pathlib import Path

from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.render.book import ANSWERS, Book, Chapter
from shark_calc.render.cells import from_quarto, skeleton
from shark_calc.render.errors import RenderError
from shark_calc.render.fingerprint import digest, files_digest, project_fingerprint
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
        self.project = project_fingerprint(book.root)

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
        return digest(self.project, pieces, chapter.md5)

    def _seal(self, chapter: Chapter) -> bytes:
        files = (path for part in self._parts(chapter) for path in part.glob("*"))
        return digest(self.fingerprint(chapter), files_digest(self.folder, files)).encode()

    def _results(self, chapter: Chapter) -> list[str]:
        paths = sorted(self._folder(chapter).glob("execute-results/*.json"))
        return [json.loads(path.read_bytes())["result"]["markdown"] for path in paths]

    def is_current(self, chapter: Chapter) -> bool:
        """Whether the chapter can be typeset without running any code."""
        seal = self._seal_file(chapter)
        return not chapter.source.has_code or (
            seal.is_file()
            and seal.read_bytes().strip() == self._seal(chapter)
            and store.is_intact(self.book.root, self.markdown(chapter))
        )

    def stale(self) -> list[Chapter]:
        return [chapter for chapter in self.book.chapters if not self.is_current(chapter)]

    def markdown(self, chapter: Chapter) -> str:
        """A current chapter, with its results in place."""
        return self._results(chapter)[0] if chapter.source.has_code else skeleton(chapter.source)

    def needs_quarto(self, chapter: Chapter) -> bool:
        """Whether Quarto has frozen output of a kind that the embedded engine cannot set."""
        return len(self._parts(chapter)) > 1 or any(
            "```{=html}" in markdown for markdown in self._results(chapter)
        )

    def confirm(self) -> None:
        """Refuse results that may mix two states of the project."""
        if project_fingerprint(self.book.root) != self.project:
            for chapter in self.book.chapters:
                self.discard(chapter)
            remove_tree(self.book.root / ANSWERS)
            raise RenderError("The data, settings or code changed during the render. Render again.")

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
        write_atomically(self._seal_file(chapter), self._seal(chapter) + b"\n")

    def adopt(self, chapter: Chapter) -> None:
        """Seal what Quarto has just executed, as the bytes that the embedded engine writes."""
        if self.is_current(chapter) or not (results := self._results(chapter)):
            return
        if chapter.source.unsupported or self.needs_quarto(chapter):
            write_atomically(self._seal_file(chapter), self._seal(chapter) + b"\n")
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
