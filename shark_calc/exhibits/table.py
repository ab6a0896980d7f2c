"""The one look of every table."""

import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from great_tables import GT
from great_tables import html as as_html

from shark_calc.exhibits.inline import as_attributes, note_facts
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.table_data import marked_data, table_data
from shark_calc.exhibits.table_markup import as_markup, without_markup

Heading = str | tuple[str, str]
_MOST_PORTRAIT_COLUMNS = 10
_MARKS = {"differs": "†", "erratum": "‡"}
_LEGEND = {
    "differs": "† Differs from the printed value.",
    "erratum": "‡ The printed value is an erratum.",
    "transcribed": "Italics: transcribed as printed, and not recomputed.",
}
_NUMERIC = re.compile(r"[<>(]?[-−+]?\.?\d[^A-Za-z]*|–|")


def build_table(
    rows: pd.DataFrame | Iterable[Mapping[Any, Any]],
    *,
    group: str | None = None,
    formats: Mapping[Any, str] | None = None,
    notes: Sequence[str] = (),
    wide: bool | None = None,
) -> TableExhibit:
    """A table whose first column names its rows.

    Headings are text, or (spanner, text). Cells are text, numbers (formatted by `formats`, by
    heading) or `InlineValue`s, which are marked where they differ from print. `group` names a
    column whose values become row groups. Elsewhere, `B_{MSY}` and `R^{2}` are set as subscript
    and superscript; nothing else is markup, and nor is a name from the project's inputs.
    """
    records = rows.to_dict("records") if isinstance(rows, pd.DataFrame) else list(rows)
    headings: list[Heading] = list(dict.fromkeys(heading for row in records for heading in row))
    ids = {heading: f"c{position}" for position, heading in enumerate(headings)}
    cells = {heading: [row.get(heading) for row in records] for heading in headings}
    texts = {h: [_text(cell, (formats or {}).get(h)) for cell in cells[h]] for h in headings}
    body = {ids[h]: list(map(_marked, texts[h], cells[h])) for h in headings}
    if group:
        body[ids[group]] = list(map(without_markup, texts[group]))
    table_id = f"t{zlib.crc32(repr(texts).encode()):08x}"  # Stable, and unique on a page.
    stub, *columns = (heading for heading in headings if heading != group)
    gt = (
        GT(pd.DataFrame(body), ids[stub], group and ids[group], auto_align=False, id=table_id)
        .fmt(str, [ids[heading] for heading in (stub, *columns)])  # Already escaped.
        .tab_stubhead(as_html(as_markup(_label(stub))))
        .cols_label({ids[heading]: as_html(as_markup(_label(heading))) for heading in columns})
    )
    numeric = [ids[h] for h in columns if all(map(_NUMERIC.fullmatch, texts[h]))]
    gt = gt.cols_align("left").cols_align("right", numeric)
    for spanner in dict.fromkeys(heading[0] for heading in columns if isinstance(heading, tuple)):
        under = [ids[h] for h in columns if isinstance(h, tuple) and h[0] == spanner]
        gt = gt.tab_spanner(as_html(as_markup(spanner)), under, id=f"s{under[0]}")
    statuses = {getattr(cell, "status", None) for column in cells.values() for cell in column}
    if note := " ".join([*notes, *(text for key, text in _LEGEND.items() if key in statuses)]):
        gt = gt.tab_source_note(as_html(as_markup(note)))
    wide = len(columns) >= _MOST_PORTRAIT_COLUMNS if wide is None else wide
    return TableExhibit(gt, table_data(cells), wide, drawn=marked_data(cells, (stub, group)))


def _text(cell: Any, spec: str | None) -> str:
    if isinstance(cell, InlineValue | str):
        return str(cell)
    if pd.isna(cell):
        return ""
    return format_number(cell, spec or ("d" if pd.api.types.is_integer(cell) else "3s"))


def _marked(text: str, cell: Any) -> str:
    status = getattr(cell, "status", None)
    if status == "failed":
        return f"<strong>{as_markup(text)}</strong>"
    if status not in _LEGEND:
        return as_markup(text)
    facts = as_attributes(note_facts(cell), "data-")
    if status == "transcribed":
        return f'<em class="computed"{facts}>{as_markup(text)}</em>'
    return f'<sup class="computed"{facts}>{_MARKS[status]}</sup>{as_markup(text)}'


def _label(heading: Heading) -> str:
    return heading[1] if isinstance(heading, tuple) else str(heading)
