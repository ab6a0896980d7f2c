"""The plain HTML that these pages share. All text passes through `escape` here."""

from collections.abc import Iterable, Sequence
from html import escape

from shark_calc.render.book import Book


class Html(str):
    """Text that is markup already."""


def _markup(part: object) -> str:
    return part if isinstance(part, Html) else escape(str(part))


def element(tag: str, *parts: object, **attributes: str) -> Html:
    """Write `class` as `class_`, and `aria-label` as `aria_label`."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for name, value in attributes.items()
    )
    return Html(f"<{tag}{written}>{''.join(map(_markup, parts))}</{tag}>")


def link(words: str, address: str) -> Html:
    return element("a", words, href=address)


def bullets(items: Iterable[object]) -> Html:
    return element("ul", *(element("li", item) for item in items))


def table(name: str, headings: Sequence[str], rows: Iterable[Sequence[object]], kind: str) -> Html:
    """The first cell names its row."""
    head = element("tr", *(element("th", text, scope="col") for text in headings))
    body = (
        element("tr", element("th", first, scope="row"), *(element("td", cell) for cell in rest))
        for first, *rest in rows
    )
    whole = element("table", element("thead", head), element("tbody", *body), class_=kind)
    return element("div", whole, class_="scroll", role="region", aria_label=name, tabindex="0")


def page(book: Book, title: str, parts: Iterable[Html]) -> bytes:
    about = book.title_page
    way_back = element(
        "nav",
        link(about["title"], "../../index.html"),
        " › ",
        link("Inputs and runs", "index.html"),
        aria_label="Book",
    )
    return (
        f'<!DOCTYPE html>\n<html lang="{escape(about["lang"])}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"{element('title', title, ' – ', about['title'])}\n"
        '<link rel="icon" href="data:,">\n<link rel="stylesheet" href="pages.css">\n</head>\n'
        f"<body>\n{way_back}\n{element('main', element('h1', title), *parts)}\n</body>\n</html>\n"
    ).encode()
