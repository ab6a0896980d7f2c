"""What is added to either engine's pages: the exhibits and the reviewer's tools."""

import re
import shutil
from pathlib import Path
from urllib.parse import quote

from shark_calc.exhibits import store
from shark_calc.exhibits.fonts import book_fonts
from shark_calc.files import write_if_changed
from shark_calc.render.book import Book
from shark_calc.render.html.exhibit_files import ExhibitNames, finished_csv
from shark_calc.render.html.exhibits import exhibit_html
from shark_calc.render.html.inputs.writing import write_input_pages
from shark_calc.render.html.mathematics import repair_mathml
from shark_calc.render.html.pages import Page
from shark_calc.render.html.quarto_scripts import drop_web_fonts, open_from_folder
from shark_calc.render.html.search_index import search_index
from shark_calc.render.outline import Outline

_TOOLS = Path(__file__).with_name("tools")


def _set_exhibits(book: Book, outline: Outline, page: Page, folder: Path) -> None:
    names, pictures = ExhibitNames(page.path), dict[str, str]()

    def lead(link: re.Match[str]) -> str:
        return f'<a href="{page.top}{outline.address(link[1])}"'

    def place(marker: re.Match[str]) -> str:
        name, label = marker.groups()
        source, target = book.root / store.FOLDER / name, folder / "exhibits"
        exhibit = store.describe(book.root, name)
        stem = names.take(exhibit, label)
        (target / stem).parent.mkdir(parents=True, exist_ok=True)
        exhibit["has_data"] = source.with_suffix(".csv").exists()
        if exhibit["has_data"]:
            data = finished_csv(source.with_suffix(".csv").read_bytes(), outline)
            (target / f"{stem}.csv").write_bytes(data)
        if exhibit["kind"] == "figure":
            shutil.copyfile(source.with_suffix(".svg"), target / f"{stem}.svg")
            pictures[f"exhibits/{name}.svg"] = f"exhibits/{quote(stem)}.svg"
        shown = exhibit_html(exhibit, label, f"{page.top}exhibits/{quote(stem)}", outline)
        return re.sub(r'<a href="#([^"]+)"', lead, shown)

    page.body = re.sub(r"<!--exhibit (\w+) (\S*?)-->", place, page.body)
    page.body = re.sub(r"exhibits/\w+\.svg", lambda m: pictures.get(m[0], m[0]), page.body)


def _joined_tools(suffix: str) -> str:
    """Each script but `_shared.js` is a block, so that its names are its own."""
    shared, *others = (p.read_text(encoding="utf-8") for p in sorted(_TOOLS.glob(f"*{suffix}")))
    if suffix == ".css":
        return "\n".join([shared, *others])
    blocks = "".join(f"{{\n{script}}}\n" for script in others)
    return f'"use strict";\n{{\n{shared}{blocks}}}\n'


def finish_site(book: Book, outline: Outline, folder: Path) -> None:
    """Complete the pages in a folder. Those that are complete already stay as they are."""
    pages = [Page(c.page, (folder / c.page).read_text(encoding="utf-8")) for c in book.chapters]
    for name in ("site", "exhibits"):
        (folder / name).mkdir(exist_ok=True)
    for page in pages:
        page.body = repair_mathml(page.body)
        open_from_folder(page, folder)
        _set_exhibits(book, outline, page, folder)
        write_if_changed(folder / page.path, page.body)
    drop_web_fonts(folder)
    write_input_pages(book, folder)
    for path in book_fonts():
        shutil.copyfile(path, folder / "site" / path.name)
    for suffix in (".css", ".js"):
        write_if_changed(folder / f"site/tools{suffix}", _joined_tools(suffix))
    write_if_changed(folder / "site/search.js", search_index(pages, outline))
