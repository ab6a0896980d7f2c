"""`_freeze/` in Quarto's format, with a fingerprint beside each chapter's results.

A chapter's folder only ever holds results made under the fingerprint in it: it is emptied before
the fingerprint changes. That is what lets Quarto fill it one format at a time.
"""

import hashlib
import json
import shutil
from pathlib import Path

from shark_calc.exhibits import store
from shark_calc.files import write_atomically
from shark_calc.render.book import ANSWERS, Book, Chapter
from shark_calc.render.cells import skeleton
from shark_calc.render.errors import RenderError
from shark_calc.render.fingerprint import digest, project_fingerprint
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
        self.project = project_fingerprint(book.root)

    def _folder(self, chapter: Chapter) -> Path:
        return self.book.root / "_freeze" / Path(chapter.name).with_suffix("")

    def fingerprint(self, chapter: Chapter) -> str:
        """Changes with the project, and with the chapter's text and what it includes."""
        pieces = [
            piece.text if isinstance(piece, Line) else [piece.code, piece.options]
            for piece in chapter.source.pieces
        ]
        return digest(self.project, pieces, self._quarto_hash(chapter))

    def _quarto_hash(self, chapter: Chapter) -> str:
        text = (self.book.root / chapter.name).read_bytes().replace(b"\r\n", b"\n")
        return hashlib.md5(text, usedforsecurity=False).hexdigest()

    def _read(self, path: Path) -> str | None:
        try:
            markdown = json.loads(path.read_bytes())["result"]["markdown"]
            return markdown if store.is_intact(self.book.root, markdown) else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def results(self, chapter: Chapter) -> list[str]:
        """The executed Markdown of each format that is frozen, or none if any is unsound."""
        folder = self._folder(chapter)
        stamp = folder / "fingerprint"
        if not stamp.is_file() or stamp.read_bytes().strip() != self.fingerprint(chapter).encode():
            return []
        paths = [folder / "execute-results" / name for name in _RESULTS]
        found = [self._read(path) for path in paths if path.exists()]
        return [] if None in found else [markdown for markdown in found if markdown]

    def is_current(self, chapter: Chapter) -> bool:
        """Whether the chapter can be typeset without running any code."""
        return not chapter.source.has_code or bool(self.results(chapter))

    def is_complete(self, chapter: Chapter) -> bool:
        """Whether Quarto too, which keeps a result per format, would run no code."""
        return not chapter.source.has_code or len(self.results(chapter)) == len(_RESULTS)

    def markdown(self, chapter: Chapter) -> str:
        """A current chapter, with its results in place."""
        return self.results(chapter)[0] if chapter.source.has_code else skeleton(chapter.source)

    def confirm(self) -> None:
        """Refuse results that may mix two states of the project."""
        if project_fingerprint(self.book.root) != self.project:
            for chapter in self.book.chapters:
                remove_tree(self._folder(chapter) / "execute-results")
            remove_tree(self.book.root / ANSWERS)
            raise RenderError("The data, settings or code changed during the render. Render again.")

    def reset(self, chapter: Chapter) -> None:
        """Drop a chapter's results, and mark its folder for new ones."""
        folder = self._folder(chapter)
        remove_tree(folder / "execute-results")
        write_atomically(folder / "fingerprint", f"{self.fingerprint(chapter)}\n".encode())

    def write(self, chapter: Chapter, markdown: str) -> None:
        """Freeze a chapter for every format: exhibits are set later, so one result serves all."""
        self.reset(chapter)
        result = {"engine": "jupyter", "markdown": markdown, "supporting": [], "filters": []}
        frozen = {"hash": self._quarto_hash(chapter), "result": result}
        content = json.dumps(frozen, indent=2, ensure_ascii=False).encode()
        for name in _RESULTS:
            write_atomically(self._folder(chapter) / "execute-results" / name, content)

    def prune(self) -> None:
        """Delete what no chapter uses: old exhibits, chapters that left, half-written files."""
        top = self.book.root / "_freeze"
        chapters = [chapter for chapter in self.book.chapters if chapter.source.has_code]
        folders = {self._folder(chapter) for chapter in chapters}
        for stamp in list(top.rglob("fingerprint")):
            if stamp.parent not in folders:
                remove_tree(stamp.parent)
        used = store.names_in("\n".join(text for c in chapters for text in self.results(c)))
        unused = [p for p in (self.book.root / store.FOLDER).glob("*") if p.stem not in used]
        for path in {*unused, *top.rglob(".*.tmp")}:
            path.unlink()
        remove_tree(top / "site_libs")  # Quarto's copy of its own scripts
