"""An exhibit's data as CSV."""

from __future__ import annotations

from typing import TYPE_CHECKING

from shark_calc.csv_text import csv_text

if TYPE_CHECKING:
    import pandas as pd


def as_csv(frame: pd.DataFrame) -> str:
    """An exhibit's data, with its index and its grouped headers as plain columns."""
    flat = frame.reset_index() if any(frame.index.names) else frame
    names = [" ".join(map(str, c)).strip() if isinstance(c, tuple) else c for c in flat.columns]
    return csv_text(flat.set_axis(names, axis="columns"))
