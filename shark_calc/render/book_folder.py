"""`_book/`, which is only ever replaced as a whole, by a finished book."""

import json
import shutil
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import chain
from pathlib import Path

from shark_calc.files import file_checksum, write_if_changed
from shark_calc.render.book import WORK, Book
from shark_calc.render.errors import CLOSE_IT, RenderError, is_held_open
from shark_calc.render.foreign_files import is_inner_path
from shark_calc.render.freeze import remove_tree
from shark_calc.render.html.downloads import show_downloads

_CONTENTS = ".contents.json"


def link_downloads(book: Book, folder: Path) -> None:
    """Make the web pages in a folder link the PDF and the Word file that are beside them."""
    files = {book.output_name("pdf"), book.output_name("docx")}
    present = {name for name in files if (folder / name).is_file()}
    for page in filter(Path.is_file, (folder / chapter.page for chapter in book.chapters)):
        html = page.read_text(encoding="utf-8")
        write_if_changed(page, show_downloads(html, present, files - present))


class BookFolder:
    """`book_hash` identifies the sources; a format made from any others is out of date."""

    def __init__(self, book: Book, book_hash: str) -> None:
        root = book.root
        self.book, self.path, self.book_hash = book, root / "_book", book_hash
        self._work = root / WORK / "drafts"
        self._previous = root / WORK / "previous-book"
        if self._previous.is_dir() and not self.path.exists():
            self._previous.rename(self.path)  # A render was killed between its two renames.
        self._contents: dict[str, dict] = {}
        with suppress(OSError, ValueError, TypeError):
            self._contents = dict(json.loads((self.path / _CONTENTS).read_bytes()))

    def holds(self, format: str, engine: str | None = None) -> bool:
        """Whether this format is there, whole and up to date (and set by this engine)."""
        with suppress(OSError, LookupError, TypeError, AttributeError, ValueError):
            entry = self._contents[format]
            return (
                entry["hash"] == self.book_hash
                and engine in (None, entry["engine"])
                and all(map(is_inner_path, entry["files"]))
                and all(
                    file_checksum(self.path / name) == sum for name, sum in entry["files"].items()
                )
            )
        return False

    def check_replaceable(self) -> None:
        """Windows moves no folder with an open file in it, which is best learnt before the work."""
        for path in (*self.path.glob("*.docx"), *self.path.glob("*.pdf")):
            try:
                path.rename(path)
            except OSError as error:
                if is_held_open(error):
                    raise RenderError(f"{path} is open in another program. {CLOSE_IT}") from None

    def drafts(self, formats: Iterable[str]) -> dict[str, Path]:
        """An empty folder for each format."""
        remove_tree(self._work)
        folders = {format: self._work / format for format in formats}
        for folder in folders.values():
            folder.mkdir(parents=True)
        return folders

    def publish(self, drafts: Mapping[str, Path], engine: str) -> None:
        """Replace the book with these formats, and those of the old one that are up to date."""
        new = self._work / "book"
        kept = [format for format in self._contents if format not in drafts and self.holds(format)]
        names = {format: list(self._contents[format]["files"]) for format in kept}
        for name in chain(*names.values()):
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.path / name, new / name)
        for format, draft in drafts.items():
            paths = sorted(path for path in draft.rglob("*") if path.is_file())
            names[format] = [path.relative_to(draft).as_posix() for path in paths]
            for name in names[format]:
                (new / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).replace(new / name)
        link_downloads(self.book, new)
        contents = {
            format: {
                "hash": self.book_hash,
                "engine": self._contents[format]["engine"] if format in kept else engine,
                "files": {name: file_checksum(new / name) for name in names[format]},
            }
            for format in names
        }
        (new / _CONTENTS).write_text(json.dumps(contents, indent=1), encoding="utf-8")
        self._swap(new)
        for format in sorted(self._contents.keys() - contents.keys()):
            print(f"Removed the {format} of _book/, which was out of date.", file=sys.stderr)

    def _swap(self, new: Path) -> None:
        remove_tree(self._previous)
        if self.path.exists():
            try:
                self.path.rename(self._previous)
            except OSError as error:
                if not is_held_open(error):
                    raise
                self.check_replaceable()
                message = f"A file in {self.path} is open in another program. {CLOSE_IT}"
                raise RenderError(message) from None
        try:
            new.rename(self.path)
        finally:
            if self._previous.exists() and not self.path.exists():
                self._previous.rename(self.path)
        shutil.rmtree(self._previous, ignore_errors=True)
