"""What the search box looks through: each place of the book that a link can open."""

import json
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from urllib.parse import quote

from lxml.html import HtmlElement

from shark_calc.render.html.pages import Page, gap, is_read, plain_text, tidy
from shark_calc.render.outline import Outline

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
# These lie far from their section's heading, or are closed until a link opens them.
_OWN_PLACES = {"tab-pane", "callout-collapse", "csl-entry", "footnotes"}


@dataclass
class _Place:
    id: str
    title: str
    name: str = ""
    """What a reference calls it, such as "Table 5.18"."""
    words: list[str] = field(default_factory=list)


class _Reader:
    """Divides a page's text among its places."""

    def __init__(self, page: Page, outline: Outline) -> None:
        self.labels = outline.labels
        numbers = {str(PurePosixPath(c["name"]).with_suffix(".html")): c for c in outline.chapters}
        chapter = numbers.get(page.path, {})
        word = "Appendix" if chapter.get("appendix") else "Chapter"
        name = f"{word} {chapter['number']}" if chapter.get("number") else ""
        content = page.content()
        self.places = [_Place(content.get("id", ""), page.title, name)]
        self.read(content, self.places[0])

    def open(self, id: str, title: str, name: str = "") -> _Place:
        self.places.append(_Place(id, title, name))
        return self.places[-1]

    def section(self, heading: HtmlElement) -> _Place | None:
        """Quarto puts the id on the <section> that a heading begins."""
        parent = heading.getparent()
        id = heading.get("id") or (parent.tag == "section" and parent.get("id"))
        spans = heading.find_class("number") + heading.find_class("header-section-number")
        name = f"Section {plain_text(spans[0])}" if spans else ""
        return self.open(id, plain_text(heading), name) if id else None

    def own_place(self, element: HtmlElement, within: _Place) -> _Place | None:
        id = element.get("id", "")
        if id in self.labels and not id.startswith("sec-"):
            name = tidy(self.labels[id]["text"])
            return self.open(id, name, name)
        if id and not _OWN_PLACES.isdisjoint(element.get("class", "").split()):
            return self.open(id, "Footnotes" if id == "footnotes" else within.title)
        return None

    def read(self, parent: HtmlElement, place: _Place) -> _Place:
        """Returns the place that the text after `parent` belongs to."""
        place.words += [gap(parent), parent.text or ""]
        for child in parent:
            if not is_read(child) or child.tag == "h1":
                pass
            elif child.tag in _HEADINGS and (section := self.section(child)):
                place = section
            elif own := self.own_place(child, place):
                self.read(child, own)
                if child.get("id").startswith("eq-"):  # which has no words of its own
                    own.words = [f"In {place.title}"]
            else:
                place = self.read(child, place)
            place.words.append(child.tail or "")
        place.words.append(gap(parent))
        return place


def search_index(pages: list[Page], outline: Outline) -> str:
    """A script, because a page that is opened from a folder may not fetch a file."""
    entries = []
    for page in pages:
        places = _Reader(page, outline).places
        for place in places:
            text = tidy("".join(place.words))
            entries.append(
                {
                    "page": quote(page.path),
                    "id": quote(place.id),
                    "chapter": places[0].title,
                    "title": place.title,
                    "name": place.name,
                    "text": text.removeprefix(place.name).lstrip(".: "),
                }
            )
    return f"window.searchIndex = {json.dumps(entries)};\n"
