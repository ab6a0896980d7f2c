"""Warnings about a catch that is valid but looks wrong."""

import pandas as pd

# Tonnes read as kilograms move a catch by 1000; real fisheries seldom move by this much.
SUSPECT_FACTOR = 100


def catch_doubts(parts: pd.DataFrame) -> list[str]:
    """`parts` has the year, stratum and catch of all that was reported."""
    doubts = []
    last = parts["year"].max()
    lacking = [
        f"{str(stratum).replace('_', ' ')} in {', '.join(map(str, years))}"
        for stratum, rows in parts.groupby("stratum", sort=False)
        if (years := sorted(set(range(rows["year"].min(), last + 1)) - set(rows["year"])))
    ]
    if lacking:
        doubts.append(
            f"There is no catch on record for {'; '.join(lacking)}. It counts as zero, so the "
            "total may be too low. Add estimates, or write 0 where nothing was caught."
        )
    total = parts.groupby("year")["catch"].sum()
    fished = total[total > 0]
    step = (fished / fished.shift()).dropna()
    if years := list(step.index[(step > SUSPECT_FACTOR) | (step < 1 / SUSPECT_FACTOR)]):
        doubts.append(
            f"The catch changes over {SUSPECT_FACTOR}-fold in {', '.join(map(str, years))}. "
            "Check that every year is in the same unit."
        )
    return doubts
