"""Mean sizes and their trends, length frequencies and positions of one sample."""

import pandas as pd

from shark_calc.assessment.analyses.indices.trends import COLUMNS, period_trends
from shark_calc.assessment.analyses.size.ages import age_composition
from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.fisheries.size import length_class
from shark_calc.inputs.sections.size import Sample

FISH_COLUMNS = ["year", "length", "weight", "age", "region", "stage", "latitude", "longitude"]
UNRECORDED = "not recorded"
# Beyond this, a length is more likely a slip of the decimal point or of the unit than a fish.
SUSPECT_LENGTH_RATIO = 5


def run(settings: Sample, fish: pd.DataFrame, aged_fish: pd.DataFrame | None) -> Output:
    """Frames `lengths`, `ages`, `key` and `positions` are there if the records support them."""
    fish = fish.reindex(columns=FISH_COLUMNS)
    for column in ("region", "stage"):
        fish[column] = fish[column].astype("string").fillna(UNRECORDED)
    units = {"length": settings.length_unit, "weight": settings.weight_unit}
    results, means, trends, warnings = [Result("fish", len(fish))], [], [], []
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
        means.append(yearly.reset_index().assign(measure=measure, unit=unit))
        trends += lines
    frames = {"means": pd.concat(means), "trends": pd.DataFrame(trends, columns=COLUMNS)}
    if len(measured := fish.dropna(subset="length")):
        lower = settings.class_width * length_class(
            measured["length"].to_numpy(), settings.class_width
        )
        frames["lengths"] = _counts(measured.assign(length=lower), ["year", "region", "length"])
        warnings += _length_doubts(measured["length"])
        if settings.maturity_length:
            immature = (measured["length"] < settings.maturity_length).mean()
            results.append(Result("share_below_maturity", immature))
    if len(placed := fish.dropna(subset="latitude")):
        frames["positions"] = _counts(placed, ["stage", "latitude", "longitude"])
    age_frames, age_warnings = age_composition(fish, aged_fish, settings.class_width)
    return Output(results, frames | age_frames, warnings=warnings + age_warnings)


def _counts(fish: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    return fish.groupby(keys).size().rename("count").reset_index()


def _length_doubts(length: pd.Series) -> list[str]:
    median = length.median()
    if not (large := length[length > SUSPECT_LENGTH_RATIO * median]).size:
        return []
    return [
        f"{large.size} length(s), up to {large.max():g}, are over {SUSPECT_LENGTH_RATIO} times the "
        f"median of {median:g}. Check that every row is in the same unit."
    ]
