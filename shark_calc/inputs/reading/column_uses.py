"""What each column or series of a table was taken for, to show to the analyst."""

from dataclasses import dataclass

import pandas as pd

NOT_USED = "not used"


@dataclass(frozen=True)
class ColumnUse:
    name: str
    use: str
    years: str = ""
    amount: str = ""

    @property
    def is_series(self) -> bool:
        return self.use.partition(",")[0] in ("catch", "index")


def column_use(
    name: str, use: str, by_year: pd.Series, is_added: bool, unit: str = ""
) -> ColumnUse:
    """With its total if the values can be added up, and otherwise with their count and mean.

    >>> column_use("Net", "catch", pd.Series({2001: 900.0, 2003: 350.5}), True, "t")
    ColumnUse(name='Net', use='catch', years='2001-2003', amount='total 1,250.5 t')
    """
    known = by_year.dropna()
    if known.empty:
        return ColumnUse(name, use)
    if is_added:
        amount = f"total {_number(known.sum())} {unit}".strip()
    else:
        noun = "values" if len(known) > 1 else "value"
        amount = f"{len(known):,} {noun}, mean {_number(known.mean(), 4)}"
    return ColumnUse(name, use, year_span(known.index), amount)


def year_span(years: pd.Index | pd.Series) -> str:
    if years.dropna().empty:
        return ""
    first, last = f"{years.min():.0f}", f"{years.max():.0f}"
    return first if first == last else f"{first}-{last}"


def _number(value: float, figures: int = 6) -> str:
    return f"{value:,.0f}" if abs(value) >= 10 ** (figures - 1) else f"{value:,.{figures}g}"
