"""Setting a long, narrow table in blocks side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.table import Heading, build_table

_FEWEST_ROWS = 14  # in a block
_MOST_COLUMNS = 10


def folded_table(
    rows: Sequence[Mapping[Any, Any]],
    *,
    most_columns: int = _MOST_COLUMNS,
    formats: Mapping[Any, str] | None = None,
    notes: Sequence[str] = (),
) -> TableExhibit:
    """As `build_table`, in as many blocks as fit. Its data stay one row per record."""
    whole = build_table(rows, formats=formats, notes=notes, wide=False)
    blocks = max(min(most_columns // len(rows[0]), len(rows) // _FEWEST_ROWS), 1)
    height = -(-len(rows) // blocks)
    lines: list[dict[Heading, Any]] = [{} for _ in range(height)]
    specs = {}
    for position, row in enumerate(rows):
        block, line = divmod(position, height)
        for title, cell in row.items():
            lines[line][_in_block(title, block)] = cell
            if formats and title in formats:
                specs[_in_block(title, block)] = formats[title]
    return replace(build_table(lines, formats=specs, notes=notes, wide=False), data=whole.data)


def _in_block(title: Heading, block: int) -> Heading:
    """Headings must differ, so each block's end in spaces, which no format prints."""
    return (title[0] + " " * block, title[1]) if isinstance(title, tuple) else title + " " * block
