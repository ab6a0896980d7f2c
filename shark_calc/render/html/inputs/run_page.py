"""The page of a run: what it reads, the runs that it builds on, and its settings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from shark_calc.exhibits.numbers import format_number
from shark_calc.inputs.settings import Table
from shark_calc.render.html.inputs.markup import Html, bullets, element, link, table
from shark_calc.render.html.inputs.run_settings import OWN, Setting


@dataclass(frozen=True)
class Link:
    words: str
    page: str

    @property
    def html(self) -> Html:
        return link(self.words, self.page)


def run_page(
    settings: Sequence[Setting],
    inputs: Sequence[Link],
    needs: Sequence[Link],
    files: Mapping[str, Link],
) -> Iterator[Html]:
    """`files` has the page of every input file, by its path in the settings."""
    for title, links in (("Input tables", inputs), ("Uses the results of", needs)):
        if links:
            yield element("h2", title)
            yield bullets(one.html for one in links)
    yield element("h2", "Settings as used")
    if not settings:
        yield element("p", "This run has no settings of its own.")
        return
    yield element("p", "The names are those of assessment.yml. Defaults are included.")
    rows = (
        [
            Html(".<wbr>".join(map(escape, one.path))),
            files[one.value.file].html if isinstance(one.value, Table) else _text(one.value),
            element("b", OWN) if one.origin == OWN else one.origin,
            one.meaning.replace("`", '"'),
        ]
        for one in settings
    )
    yield table("Settings", ["Setting", "Value", "Origin", "Meaning"], rows, "settings")


def _text(value: Any) -> str:
    match value:
        case None:
            return "not set"
        case bool():
            return str(value).lower()
        case list() | tuple() | dict():
            items = (f"({_text(v)})" if isinstance(v, list | tuple) else _text(v) for v in value)
            return ", ".join(items) or "none"
        case int() | float():  # No comma in a year.
            return format_number(value, ",.15g" if abs(value) >= 10_000 else ".15g")
    return str(value)
