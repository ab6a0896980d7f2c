"""The rules for another program's trajectory table that its schema cannot state."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from shark_calc.inputs.problems import Problem

if TYPE_CHECKING:
    import pandas as pd

FEWEST_DRAWS = 50  # With fewer, the ends of an 80% interval rest on under five draws each.


def trajectory_problems(rows: "pd.DataFrame", file: str) -> Iterator[Problem]:
    """`rows` are indexed by line. Only the first gap is given, since every draw may share it."""
    years = {*range(rows["year"].min(), rows["year"].max() + 1)}
    draws = list(rows.groupby("draw")) if "draw" in rows else [(None, rows)]
    for draw, own in draws:
        if lacking := years - {*own["year"]}:
            whose = "the run" if draw is None else f"draw {draw}"
            remedy = (
                f"Give {'it' if draw is None else 'every draw'} each year from {min(years)} on."
            )
            yield Problem(file, f"{whose} has no row for {min(lacking)}.", remedy, own.index[0])
            break
    if 1 < len(draws) < FEWEST_DRAWS:
        remedy = f'Give at least {FEWEST_DRAWS}, or the estimates alone, with no column "draw".'
        yield Problem(file, f"{len(draws)} draws are too few for probabilities.", remedy)
