"""A web page of the book, as either engine has written it."""

import re
from dataclasses import dataclass
from html import unescape

HEADING = re.compile(r'<h([1-3]) id="([^"]*)"[^>]*>(.*?)</h\1>', re.DOTALL)
_UNSEARCHED = (
    r'<(script|annotation)\b.*?</\1>|<math display="block".*?</math>'
    r'|<p class="download">.*?</p>|<td[^>]*>[^a-zA-Z]*</td>'
)


def plain_text(html: str) -> str:
    bare = re.sub(_UNSEARCHED, " ", html, flags=re.DOTALL)
    bare = re.sub(r"<[^>]*>", "", re.sub(r"</(t[dh]|p|li)>", " ", bare))
    return " ".join(unescape(bare).split())


@dataclass
class Page:
    path: str
    body: str

    @property
    def top(self) -> str:
        """The way up to the book's folder."""
        return "../" * self.path.count("/")

    def headings(self, level: int) -> list[tuple[str, str]]:
        found = HEADING.findall(self.body)
        return [(name, plain_text(title)) for depth, name, title in found if int(depth) == level]

    @property
    def title(self) -> str:
        return plain_text(next(HEADING.finditer(self.body))[3])
