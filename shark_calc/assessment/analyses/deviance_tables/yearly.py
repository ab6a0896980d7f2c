"""What follows from a series' yearly counts, indices and CVs."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result
from shark_calc.fisheries.standardization.index import lognormal_limits
from shark_calc.fisheries.standardization.summaries import binomial_deviance
from shark_calc.rounding import half_last_digit, rounding_bound

_COUNTS = ("sets", "positive_sets", "fish")


def count_results(series: str, rows: pd.DataFrame) -> Iterator[Result]:
    """Totals, proportions and, where the counts are known, the null and year models of presence."""
    given = {
        name: rows[name].to_numpy(float)
        for name in (*_COUNTS, "proportion")
        if rows[name].notna().all()
    }
    yield from (Result(n, given[n].sum(), "total", series) for n in _COUNTS if n in given)
    sets, positives = given.get("sets"), given.get("positive_sets")
    if sets is not None and positives is not None:
        for year, proportion in zip(rows["year"], positives / sets, strict=True):
            yield Result("proportion", proportion, key=f"{series} {year}")
        yield Result("proportion", positives.sum() / sets.sum(), "overall", series)
        yield from _presence_models(series, positives, sets)
    elif (printed := given.get("proportion")) is not None:

        def overall(proportions: FloatArray) -> float:
            """Weighted by the sets, where they are known or implied."""
            weights = positives / proportions if positives is not None and printed.all() else sets
            return float(np.average(proportions, weights=weights))

        bound = float(rounding_bound(overall, printed, half_last_digit(printed)))
        yield Result("proportion", overall(printed), "overall", series, rounding=bound)
        # Rounded proportions give the exact counts if no other whole number rounds the same way.
        if sets is not None and (sets * half_last_digit(printed)).max() < 0.5:
            yield from _presence_models(series, np.round(printed * sets), sets)


def _presence_models(series: str, positives: FloatArray, sets: FloatArray) -> Iterator[Result]:
    models = {
        "null": (positives.sum(keepdims=True), sets.sum(keepdims=True)),
        "year": (positives, sets),
    }
    for model, (hits, trials) in models.items():
        key = f"{series} binomial: {model}"
        yield Result("deviance", binomial_deviance(hits, trials), key=key)
        yield Result("df", sets.sum() - len(trials), key=key)
        yield Result(
            "df", positives.sum() - np.count_nonzero(hits), key=f"{series} positive: {model}"
        )


def index_results(
    series: str, rows: pd.DataFrame, multiplier: float, changes: Sequence[tuple[int, int]]
) -> Iterator[Result]:
    rows = rows.dropna(subset=["index", "cv"]).set_index("year")

    def limits(inputs: FloatArray) -> FloatArray:
        return np.array(lognormal_limits(inputs[0], inputs[1], multiplier))

    halves = [half_last_digit(rows["index"]), half_last_digit(rows["cv"])]
    for year, inputs in zip(rows.index, rows[["index", "cv"]].to_numpy(float), strict=True):
        bounds = rounding_bound(limits, inputs, halves)
        for side, value, bound in zip(("lower", "upper"), limits(inputs), bounds, strict=True):
            yield Result("index", value, side, f"{series} {year}", rounding=bound)
    for first, last in dict.fromkeys(changes):
        if first in rows.index and last in rows.index:
            change = rows.at[last, "index"] / rows.at[first, "index"] - 1
            yield Result("index", change, "change", f"{series} {first}-{last}")
