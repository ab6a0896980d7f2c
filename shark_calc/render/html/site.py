"""Each chapter's page, with the side navigation, working links and the search index."""

import codecs
import json
import re
import shutil
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path
from string import Template
from urllib.parse import quote

from shark_calc.exhibits import store
from shark_calc.exhibits.fonts import book_fonts
from shark_calc.render.book import Book
from shark_calc.render.house import ASSETS
from shark_calc.render.html.exhibits import exhibit_html
from shark_calc.render.outline import Outline

_HEADING = re.compile(r'<h([1-3]) id="([^"]*)"[^>]*>(.*?)</h\1>', re.DOTALL)
# Browsers leave no space round "ln" or "max".
_FUNCTION_NAME = re.compile(r'<mi((?: mathvariant="normal")?>[a-z]{2,}</mi>)')
_UNSEARCHED = (
    r'<(script|annotation)\b.*?</\1>|<math display="block".*?</math>'
    r'|<p class="download">.*?</p>|<td[^>]*>[^a-zA-Z]*</td>'
)


def _text(html: str) -> str:
    bare = re.sub(_UNSEARCHED, " ", html, flags=re.DOTALL)
    bare = re.sub(r"<[^>]*>", "", re.sub(r"</(t[dh]|p|li)>", " ", bare))
    return " ".join(unescape(bare).split())


@dataclass
class _Page:
    path: str
    body: str

    @property
    def top(self) -> str:
        """The way up to the book's folder."""
        return "../" * self.path.count("/")

    def headings(self, level: int) -> list[tuple[str, str]]:
        found = _HEADING.findall(self.body)
        return [(name, _text(title)) for depth, name, title in found if int(depth) == level]

    @property
    def title(self) -> str:
        return _text(next(_HEADING.finditer(self.body))[3])

    def link_from(self, other: "_Page", attributes: str = "", words: str = "{}") -> str:
        text = words.format(escape(self.title))
        return f'<a href="{other.top}{quote(self.path)}"{attributes}>{text}</a>'


def _set_exhibits(book: Book, outline: Outline, page: _Page, folder: Path) -> None:
    def place(marker: re.Match[str]) -> str:
        name, label = marker.groups()
        is_free = (
            re.fullmatch(r"[\w.-]+", label) and not (folder / f"exhibits/{label}.csv").exists()
        )
        stem = label if is_free else name
        source, target = book.root / store.FOLDER / name, folder / "exhibits"
        # The byte-order mark makes Excel read the file as UTF-8.
        (target / f"{stem}.csv").write_bytes(
            codecs.BOM_UTF8 + source.with_suffix(".csv").read_bytes()
        )
        exhibit = store.describe(book.root, name)
        if exhibit["kind"] == "figure":
            shutil.copyfile(source.with_suffix(".svg"), target / f"{stem}.svg")
        return exhibit_html(exhibit, label, f"{page.top}exhibits/{quote(stem)}", outline)

    page.body = re.sub(r"<!--exhibit (\w+) (\S*?)-->", place, page.body)


def _link_across_pages(pages: list[_Page]) -> None:
    homes = {name: page for page in pages for name in re.findall(r' id="([^"]+)"', page.body)}
    for page in pages:

        def lead(link: re.Match[str], page: _Page = page) -> str:
            if f' id="{link[1]}"' in page.body or link[1] not in homes:
                return link[0]
            return f'<a href="{page.top}{quote(homes[link[1]].path)}#{link[1]}"'

        page.body = re.sub(r'<a href="#([^"]+)"', lead, page.body)


def _contents(pages: list[_Page], current: _Page) -> str:
    def item(page: _Page) -> str:
        if page is not current:
            return page.link_from(current)
        links = (f'<li><a href="#{n}">{escape(title)}</a></li>' for n, title in page.headings(2))
        sections = "".join(links)
        return page.link_from(page, ' aria-current="page"') + (sections and f"<ol>{sections}</ol>")

    return "<ol>\n" + "".join(f"<li>{item(page)}</li>\n" for page in pages) + "</ol>"


def _pager(pages: list[_Page], at: int) -> str:
    before = pages[at - 1].link_from(pages[at], ' rel="prev"', "← {}") if at else "<span></span>"
    after = (page.link_from(pages[at], ' rel="next"', "{} →") for page in pages[at + 1 : at + 2])
    return before + "".join(after)


def _cover(book: Book) -> str:
    facts = book.title_page
    lines = [(key, facts[key]) for key in ("title", "subtitle")]
    lines += [("author", name) for name in facts["authors"]]
    lines += [(key, facts[key]) for key in ("date", "description")]
    shown = "".join(f'<p class="{key}">{escape(text)}</p>' for key, text in lines if text)
    return f'<div class="cover">{shown}</div>\n'


def _search_index(pages: list[_Page]) -> str:
    sections = []
    for page in pages:
        parts = _HEADING.split(page.body)
        for name, title, body in zip(parts[2::4], parts[3::4], parts[4::4], strict=True):
            sections.append([f"{quote(page.path)}#{name}", _text(title), _text(body)])
    return f"window.searchIndex = {json.dumps(sections)};\n"


def write_site(book: Book, outline: Outline, bodies: list[str], folder: Path) -> None:
    """Write the site from each chapter's converted text."""
    pages = [_Page(c.page, body) for c, body in zip(book.chapters, bodies, strict=True)]
    for name in ("site", "exhibits"):
        (folder / name).mkdir(exist_ok=True)
    for page in pages:
        page.body = _FUNCTION_NAME.sub(r'<mi class="function"\1', page.body)
        _set_exhibits(book, outline, page, folder)
    _link_across_pages(pages)
    for path in (ASSETS / "book.css", ASSETS / "book.js", *book_fonts()):
        shutil.copyfile(path, folder / "site" / path.name)
    (folder / "site" / "search.js").write_bytes(_search_index(pages).encode())
    template = Template((ASSETS / "page.html").read_text(encoding="utf-8"))
    title = book.title_page["title"]
    for at, page in enumerate(pages):
        html = template.substitute(
            lang=escape(book.title_page["lang"]),
            title=escape(title),
            page_title=escape(f"{page.title} – {title}" if at else title),
            top=page.top,
            contents=_contents(pages, page),
            body=page.body if at else _cover(book) + page.body,
            pager=_pager(pages, at),
        )
        (folder / page.path).parent.mkdir(parents=True, exist_ok=True)
        (folder / page.path).write_bytes(html.encode())
