"""Warnings about a catch that is valid but looks wrong."""

import pandas as pd

# Tonnes read as kilograms move a catch by 1000; real fisheries seldom move by this much.
SUSPECT_FACTOR = 100


def catch_warnings(parts: pd.DataFrame) -> list[str]:
    """`parts` has the year, stratum and catch of all that was reported."""
    warnings = []
    last = parts["year"].max()
    lacking = [
        f"{str(stratum).replace('_', ' ')} in {_ranges(years)}"
        for stratum, rows in parts.groupby("stratum", sort=False)
        if (years := sorted(set(range(rows["year"].min(), last + 1)) - set(rows["year"])))
    ]
    if lacking:
        warnings.append(
            f"There is no catch on record for {'; '.join(lacking)}. It counts as zero, so the "
            "total may be too low. Add estimates, or write 0 where nothing was caught."
        )
    if jumps := years_of_jumps(parts.groupby("year")["catch"].sum()):
        warnings.append(
            f"The catch changes over {SUSPECT_FACTOR}-fold in {jumps}. "
            "Check that every year is in the same unit."
        )
    return warnings


def years_of_jumps(by_year: pd.Series) -> str:
    """The years whose value is suspiciously far from the last one above zero."""
    positive = by_year[by_year > 0]
    step = positive / positive.shift()
    return ", ".join(map(str, step.index[(step > SUSPECT_FACTOR) | (step < 1 / SUSPECT_FACTOR)]))


def _ranges(years: list[int]) -> str:
    """Years with each unbroken run shortened.

    >>> _ranges([1985, 1986, 1987, 2003])
    '1985-1987, 2003'
    """
    starts = [year for year in years if year - 1 not in years]
    ends = [year for year in years if year + 1 not in years]
    return ", ".join(f"{a}" if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))
