"""The `_quarto.yml` of a new project, which is the only file that rendering needs there."""

from collections.abc import Sequence

import yaml

from shark_calc.render.book import HOUSE, STAGED

_PREAMBLE = f"""\
project:
  type: book
  execute-dir: project
  # Quarto works in a scratch folder, and only a finished book replaces _book/.
  output-dir: {STAGED.as_posix()}
  pre-render: python -m shark_calc.render.quarto_hooks before
  post-render: python -m shark_calc.render.quarto_hooks after

# The house style and the formats, which the pre-render step writes.
metadata-files: [{HOUSE.as_posix()}/quarto.yml]
bibliography: references.bib
lang: en-US

"""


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
        "title": title,
        "subtitle": subtitle,
        "output-file": output_file,
        "chapters": list(chapters),
        "appendices": list(appendices),
    }
    given = {key: value for key, value in book.items() if value}
    return _PREAMBLE + yaml.safe_dump({"book": given}, sort_keys=False, allow_unicode=True)
