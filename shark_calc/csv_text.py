"""CSV that is safe to open in a spreadsheet, whatever names the inputs hold."""

import re
from typing import Any

import pandas as pd

_NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?%?")


def without_formula(cell: Any) -> Any:
    """Text that a spreadsheet would run gets an apostrophe, which marks it as plain text.

    >>> [without_formula(cell) for cell in ("=1+1", "'=1+1", "-0.5", "Gulf")]
    ["'=1+1", "'=1+1", '-0.5', 'Gulf']
    """
    is_risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_risky and not _NUMBER.fullmatch(cell) else cell


def without_formulas(frame: pd.DataFrame) -> pd.DataFrame:
    safe = frame.rename(columns=without_formula)
    for position, kind in enumerate(frame.dtypes):
        if kind.kind == "O":  # Text, categories or a mixture.
            cells = frame.iloc[:, position].map(without_formula)
            safe.isetitem(position, cells.astype(kind) if cells.isna().all() else cells)
    return safe


def csv_text(frame: pd.DataFrame, digits: int = 10) -> str:
    """The columns, without the index, with numbers to so many significant digits."""
    safe = without_formulas(frame)
    return str(safe.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n"))
