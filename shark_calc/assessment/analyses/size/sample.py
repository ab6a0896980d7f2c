"""Mean sizes and their trends, length frequencies and positions of one sample."""

import pandas as pd

from shark_calc.assessment.analyses.indices.trends import COLUMNS, period_trends
from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.fisheries.size import length_class
from shark_calc.inputs.sections.size import Sample

UNRECORDED = "not recorded"
# Beyond this, a length is more likely a wrong decimal point or unit than a fish.
SUSPECT_LENGTH_RATIO = 5


def means(settings: Sample, fish: pd.DataFrame) -> Output:
    units = {"length": settings.length_unit, "weight": settings.weight_unit}
    fish = fish.reindex(columns=["year", *units])
    results, tables, trends = [Result("fish", len(fish))], [], []
    for measure, unit in units.items():
        if not (count := fish[measure].count()):
            continue
        by_year = fish.dropna(subset=measure).groupby("year")[measure]
        yearly = by_year.agg(n="count", mean="mean", sd="std", se="sem")
        found, lines = period_trends(measure, yearly["mean"], settings.periods)
        results += [*found, Result("measured", count, key=measure)]
        results += results_by_key(
            measure, yearly.index, yearly["mean"], statistic="mean", unit=unit
        )
        tables.append(yearly.reset_index().assign(measure=measure, unit=unit))
        trends += lines
    length = fish["length"].dropna()
    if settings.maturity_length:
        results.append(Result("share_below_maturity", (length < settings.maturity_length).mean()))
    frames = {"means": pd.concat(tables), "trends": pd.DataFrame(trends, columns=COLUMNS)}
    return Output(results, frames, warnings=_length_warnings(length))


def lengths(fish: pd.DataFrame, class_width: float) -> Output:
    """Fish by year, region and the lower edge of their length class."""
    measured = fish.dropna(subset="length")
    lower = class_width * length_class(measured["length"].to_numpy(), class_width)
    counts = _counts(measured.assign(length=lower), "region", ["year", "length"])
    return Output(frames={"lengths": counts})


def positions(fish: pd.DataFrame) -> Output:
    placed = fish.dropna(subset="latitude")
    return Output(frames={"positions": _counts(placed, "stage", ["latitude", "longitude"])})


def _counts(fish: pd.DataFrame, group: str, keys: list[str]) -> pd.DataFrame:
    fish = fish.reindex(columns=[group, *keys])
    fish[group] = fish[group].astype("string").fillna(UNRECORDED)
    return fish.groupby([group, *keys]).size().rename("count").reset_index()


def _length_warnings(length: pd.Series) -> list[str]:
    if length.empty:
        return []
    median = length.median()
    odd = length[~length.between(median / SUSPECT_LENGTH_RATIO, median * SUSPECT_LENGTH_RATIO)]
    if odd.empty:
        return []
    return [
        f"The length of {odd.size} fish, such as {odd.iloc[0]:g}, differs from the median of "
        f"{median:g} over {SUSPECT_LENGTH_RATIO}-fold. Check that every row is in the same unit."
    ]
