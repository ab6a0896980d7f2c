"""The embedded engine's web pages, from each chapter's converted text."""

import re
from pathlib import Path
from urllib.parse import quote

from shark_calc.files import write_atomically
from shark_calc.render.book import Book
from shark_calc.render.html.navigation import framed
from shark_calc.render.html.pages import Page


def _link_across_pages(pages: list[Page]) -> None:
    homes = {name: page for page in pages for name in re.findall(r' id="([^"]+)"', page.body)}
    for page in pages:

        def lead(link: re.Match[str], page: Page = page) -> str:
            if f' id="{link[1]}"' in page.body or link[1] not in homes:
                return link[0]
            return f'<a href="{page.top}{quote(homes[link[1]].path)}#{link[1]}"'

        page.body = re.sub(r'<a href="#([^"]+)"', lead, page.body)


def write_site(book: Book, bodies: list[str], folder: Path) -> None:
    """Write the pages, as Quarto would. `finish_site` follows."""
    pages = [Page(c.page, body) for c, body in zip(book.chapters, bodies, strict=True)]
    _link_across_pages(pages)
    for at, page in enumerate(pages):
        page.body = page.body.replace('<img src="/', f'<img src="{page.top}')
        write_atomically(folder / page.path, framed(book, pages, at))
    write_atomically(folder / "site/book.css", Path(__file__).with_name("book.css").read_bytes())
