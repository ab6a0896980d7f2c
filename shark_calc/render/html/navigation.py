"""The embedded engine's frame around a chapter: contents, cover, and the way to the next."""

from html import escape
from itertools import groupby
from pathlib import Path
from string import Template
from urllib.parse import quote

from shark_calc.render.book import Book
from shark_calc.render.html.downloads import show_downloads
from shark_calc.render.html.pages import Page


def _link(page: Page, origin: Page, attributes: str = "", words: str = "{}") -> str:
    text = words.format(escape(page.title))
    return f'<a href="{origin.top}{quote(page.path)}"{attributes}>{text}</a>'


def _sections(page: Page) -> str:
    links = (
        f'<li><a href="#{escape(id)}">{escape(text)}</a></li>' for id, text in page.headings(2)
    )
    items = "".join(links)
    return items and f'<ol class="sc-sections">{items}</ol>'


def _contents(book: Book, pages: list[Page], current: Page) -> str:
    parts = {c.page: c.part or ("Appendices" if c.appendix else "") for c in book.chapters}

    def item(page: Page) -> str:
        if page is not current:
            return _link(page, current)
        return _link(page, page, ' aria-current="page"') + _sections(page)

    lists = []
    for part, members in groupby(pages, lambda page: parts.get(page.path, "")):
        items = "".join(f"<li>{item(page)}</li>\n" for page in members)
        lists.append((part and f'<h2 class="part">{escape(part)}</h2>\n') + f"<ol>\n{items}</ol>")
    return "\n".join(lists)


def _downloads(book: Book, page: Page) -> str:
    """The links are off until the book is published with those files."""
    files = {book.output_name("pdf"): "PDF", book.output_name("docx"): "Word"}
    links = (
        f' <a class="sc-download" href="{page.top}{quote(name)}">{word}</a>'
        for name, word in files.items()
    )
    return show_downloads(f'<div class="sc-downloads">Download{"".join(links)}</div>', [], files)


def _pager(pages: list[Page], at: int) -> str:
    before = _link(pages[at - 1], pages[at], ' rel="prev"', "← {}") if at else "<span></span>"
    after = (_link(page, pages[at], ' rel="next"', "{} →") for page in pages[at + 1 : at + 2])
    return before + "".join(after)


def _cover(book: Book) -> str:
    facts = book.title_page
    lines = [(key, facts[key]) for key in ("title", "subtitle")]
    lines += [("author", name) for name in facts["authors"]]
    lines += [(key, facts[key]) for key in ("date", "description")]
    shown = "".join(f'<p class="{key}">{escape(text)}</p>' for key, text in lines if text)
    return f'<div class="cover">{shown}</div>\n'


def framed(book: Book, pages: list[Page], at: int) -> str:
    """The whole document for one of the pages, each of which holds a bare chapter."""
    page, title = pages[at], book.title_page["title"]
    template = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    return template.substitute(
        lang=escape(book.title_page["lang"]),
        title=escape(title),
        page_title=escape(f"{page.title} – {title}" if at else title),
        top=page.top,
        downloads=_downloads(book, page),
        contents=_contents(book, pages, page),
        body=page.body if at else _cover(book) + page.body,
        pager=_pager(pages, at),
    )
