"""A value in a file of sets that is valid by itself, but out of place among the others."""

from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class SetWarning:
    """`is_typo` if a typing mistake is the only likely cause."""

    value: Any
    message: str
    remedy: str
    is_typo: bool = False


def in_rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def value_counts(column: pd.Series) -> dict[Any, int]:
    """The values that occur, the commonest first."""
    counts = column.value_counts(sort=False).sort_values(ascending=False, kind="stable")
    return dict(counts[counts > 0].items())
