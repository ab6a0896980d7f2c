"""The `_quarto.yml` of a new project."""

from collections.abc import Sequence

import yaml

from shark_calc.exhibits.inline import escape_markdown

_PREAMBLE = """\
project:
  type: shark-calc # A Quarto book, with the house style of _extensions/shark-calc.

bibliography: references.bib
lang: en-US

"""


def _as_markdown(title: str) -> str:
    """Quarto finds a shortcode in a title even where it is escaped."""
    return escape_markdown(title.replace("{{", "{ {").replace("}}", "} }"))


def quarto_config(
    title: str,
    chapters: Sequence[str],
    appendices: Sequence[str] = (),
    *,
    subtitle: str = "",
    output_file: str = "report",
) -> str:
    """The text of `_quarto.yml`. `chapters` begins with `index.qmd`; titles are plain text."""
    book = {
        "title": _as_markdown(title),
        "subtitle": _as_markdown(subtitle),
        "output-file": output_file,
        "chapters": list(chapters),
        "appendices": list(appendices),
    }
    given = {key: value for key, value in book.items() if value}
    return _PREAMBLE + yaml.safe_dump({"book": given}, sort_keys=False, allow_unicode=True)
