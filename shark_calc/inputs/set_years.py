"""Years that stand apart from the rest of a file of sets or fish, as 2105 for 2015 does."""

from collections.abc import Iterator
from datetime import date

import pandas as pd

from shark_calc.inputs.set_warnings import SetWarning, in_rows, value_counts

_NEAR_GAP, _FAR_GAP, _IMPLAUSIBLE_GAP = 3, 15, 50  # In years.
_FEW, _VERY_FEW = 5, 50  # Times fewer rows than a usual year has.


def year_warnings(years: pd.Series) -> Iterator[SetWarning]:
    counts = value_counts(years)
    usual = int(years.map(counts).median())  # That of the typical row, which strays cannot sway.
    main, next_year = _main_run(counts), date.today().year + 1
    for year, count in sorted(counts.items()):
        is_few = count * _FEW <= usual
        rest = main if year not in main else [other for other in counts if other != year]
        gap = min((abs(year - other) for other in rest), default=0)
        message = f"{year} is in {in_rows(count)}"
        if year not in main or (is_few and gap >= _NEAR_GAP):
            message += f", and {gap} years from the rest, which span {min(rest)} to {max(rest)}."
            is_typo = year > next_year >= max(rest) or (is_few and gap >= _IMPLAUSIBLE_GAP)
            remedy = "Correct the year, or remove its rows." if is_typo else "Check the year."
            yield SetWarning(year, message, remedy, is_typo)
        elif count * _VERY_FEW <= usual:
            yield SetWarning(year, f"{message}, and a usual year in {usual:,}.", "Check the year.")


def _main_run(counts: dict[int, int]) -> list[int]:
    """Of the runs of years with no far gap in them, the one with most rows."""
    runs: list[list[int]] = []
    for year in sorted(counts):
        if not runs or year - runs[-1][-1] >= _FAR_GAP:
            runs.append([])
        runs[-1].append(year)
    return max(runs, key=lambda run: sum(counts[year] for year in run))
