"""An exhibit's data as CSV, with numbers that a person and a program read alike."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from shark_calc.csv_text import csv_text

if TYPE_CHECKING:
    import pandas as pd

_DIGITS = 10
_LARGEST_WHOLE = 1e16


def as_csv(frame: pd.DataFrame) -> str:
    """An exhibit's data, with its index and its grouped headers as plain columns."""
    return csv_text(plain_cells(frame))


def plain_cells(frame: pd.DataFrame) -> pd.DataFrame:
    """The text of each cell of the CSV, before formulas are disarmed."""
    import pandas as pd

    flat = frame.reset_index() if any(frame.index.names) else frame
    names = [" ".join(map(_text, c)).strip() if isinstance(c, tuple) else _text(c) for c in flat]
    columns = {at: _column(flat.iloc[:, at]) for at in range(len(names))}
    return pd.DataFrame(columns, dtype=object).set_axis(names, axis="columns")


def _column(column: pd.Series) -> list[str]:
    cells = column.astype(str).array if column.dtype.kind in "mM" else column.array
    return ["" if gap else _text(cell) for cell, gap in zip(cells, column.isna(), strict=True)]


def _text(cell: Any) -> str:
    """pandas formats only whole columns of floats, and would write 2110.0 among words.

    >>> [_text(cell) for cell in (2110.0, 0.1 + 0.2, -0.0, np.float32(0.1), 1.5e10)]
    ['2110', '0.3', '0', '0.1', '15000000000']
    """
    if not isinstance(cell, float | np.floating):
        return str(cell)
    number = float(str(cell)) + 0.0  # By way of text, a float32 gains no digits.
    is_long = 10**_DIGITS <= abs(number) < _LARGEST_WHOLE
    return f"{number:.0f}" if is_long else f"{number:.{_DIGITS}g}"
