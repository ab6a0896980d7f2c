"""A web page of the book, as either engine has written it."""

import re
import unicodedata
from dataclasses import dataclass

import lxml.html
from lxml.html import HtmlElement

# Elements that may begin or end within a word.
_INLINE = {"a", "abbr", "b", "button", "code", "del", "em", "i", "mark", "small", "span", "strong"}
_INLINE |= {"sub", "sup", "u", "wbr", "mi", "mn", "mo", "mrow", "msub", "msup", "msubsup", "mtext"}
_INLINE |= {"math", "semantics", "mstyle", "mover", "munder", "annotation"}
_UNREAD_TAGS = {"script", "style", "template", "annotation", "nav", "form", "select"}
_UNREAD_CLASSES = {"download", "screen-reader-only", "visually-hidden", "footnote-back", "hidden"}
_INVISIBLE = re.compile("[\u00ad\u200b\u2060-\u2064]")


def is_read(element: HtmlElement) -> bool:
    """Whether this is part of the text, and not a comment, a control or a displayed equation."""
    return (
        isinstance(element.tag, str)
        and element.tag not in _UNREAD_TAGS
        and element.get("display") != "block"
        and _UNREAD_CLASSES.isdisjoint(element.get("class", "").split())
        and "display:none" not in element.get("style", "").replace(" ", "")
    )


def gap(element: HtmlElement) -> str:
    """What parts an element's words from its neighbours'."""
    return "" if element.tag in _INLINE else " "


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def plain_text(element: HtmlElement) -> str:
    def words(parent: HtmlElement) -> str:
        parts = ((words(child) if is_read(child) else "") + (child.tail or "") for child in parent)
        return gap(parent) + (parent.text or "") + "".join(parts) + gap(parent)

    return tidy(words(element))


@dataclass
class Page:
    path: str
    body: str

    @property
    def top(self) -> str:
        """The way up to the book's folder."""
        return "../" * self.path.count("/")

    def content(self) -> HtmlElement:
        """The chapter itself, without the frame round it."""
        document = lxml.html.document_fromstring(self.body)
        return next(document.iter("main"), document)

    def headings(self, level: int) -> list[tuple[str, str]]:
        """The id and the words of each heading."""
        found = self.content().iter(f"h{level}")
        return [(heading.get("id"), plain_text(heading)) for heading in found if heading.get("id")]

    @property
    def title(self) -> str:
        found = re.search(r"<h1\b.*?</h1>", self.body, re.DOTALL)
        return plain_text(lxml.html.fragment_fromstring(found[0])) if found else self.path
