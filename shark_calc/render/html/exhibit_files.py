"""An exhibit's files in the HTML book: their names, and the CSV that a reader downloads."""

import codecs
import csv
import io
from pathlib import PurePosixPath
from typing import Any

from shark_calc.render.html.names import FileNames
from shark_calc.render.html.searchable import label_words, labels_in
from shark_calc.render.outline import Outline


class ExhibitNames:
    """The paths, from `exhibits/` and less the suffix, of one page's exhibits.

    They depend on no other page, so that a page which is finished again keeps its own.
    """

    def __init__(self, page: str) -> None:
        self._folder = PurePosixPath(page).with_suffix("")
        self._labelled: set[str] = set()
        self._others = FileNames()

    def take(self, exhibit: dict[str, Any], label: str) -> str:
        is_plain = label.replace("-", "").replace("_", "").replace(".", "").isalnum()
        if is_plain and label not in self._labelled:
            self._labelled.add(label)
            return label
        words = label or exhibit.get("title") or f"{self._folder.name} {exhibit['kind']}"
        return f"{self._folder}/{self._others.take(words, 'table')}"


def finished_csv(stored: bytes, outline: Outline) -> bytes:
    """With each cross-reference in words, and the mark that makes Excel read it as UTF-8."""

    def in_words(cell: str) -> str:
        labels = labels_in(cell.removeprefix("'"), outline)
        return ", ".join(label_words(label, outline) for label in labels) or cell

    if b"'@" not in stored:
        return codecs.BOM_UTF8 + stored
    written = io.StringIO()
    rows = csv.reader(io.StringIO(stored.decode(), newline=""))
    csv.writer(written, lineterminator="\n").writerows(map(in_words, row) for row in rows)
    return codecs.BOM_UTF8 + written.getvalue().encode()
