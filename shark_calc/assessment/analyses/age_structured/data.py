"""The catches, indices and selectivities of one run, checked against each other."""

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import LifeHistory
from shark_calc.errors import AnalysisError
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings

MATURITY = "maturity"


def catch_tables(settings: AgeStructuredSettings, catch: Output) -> tuple[pd.DataFrame, ...]:
    """By year and fleet: the recorded catch, and the share of the historical level taken."""
    recorded = catch.frames["catch"].pivot_table("catch", "year", "fleet", "sum", sort=False)
    fished = recorded.index[recorded.sum(axis=1) > 0]
    if fished.empty:
        raise AnalysisError("Every catch is 0, so nothing sets the stock's size. Check the catch.")
    first = settings.first_year or recorded.index.min()
    if first > fished.min():
        raise AnalysisError(
            f"The stock is taken as unfished in {first}, but it was fished in {fished.min()}. "
            f'Set "first_year" to {fished.min()} or earlier.'
        )
    years = pd.RangeIndex(first, recorded.index.max() + 1, name="year")
    recorded = recorded.reindex(years).fillna(0.0)
    ramp = 0 * recorded
    for fleet in settings.historical_catch:
        peak = (recorded[fleet] > 0).idxmax() - 1
        if peak <= first:
            raise AnalysisError(
                f'The historical catch of "{fleet}" applies to no year: it must lie between '
                f'{first} and that fleet\'s first recorded catch. Set an earlier "first_year", '
                'or drop it (in a scenario, write "historical_catch: null").'
            )
        ramp[fleet] = (years - first) / (peak - first) * (years <= peak)
    return recorded * settings.catch_multiplier * (settings.whole_kg_per_unit or 1.0), ramp


def index_table(
    settings: AgeStructuredSettings, indices: Output, years: pd.Index, peel: int
) -> tuple[pd.DataFrame, list[str]]:
    """The chosen index values in the model's years, and warnings about those outside them."""
    rows = indices.frames["indices"]
    known = list(rows["series"].unique())
    for name in (*(settings.series or ()), *settings.series_in_weight):
        if name not in known:
            raise AnalysisError(f'There is no index named "{name}". {suggest(name, known)}')
    rows = rows[rows["series"].isin(settings.series or known)]
    inside = rows["year"].isin(years)
    warnings = [
        f'{count} value(s) of the index "{name}" lie outside the years {years[0]} to {years[-1]}, '
        'and are not fitted. To use them, extend the catch or set an earlier "first_year".'
        for name, count in rows.loc[~inside, "series"].value_counts(sort=False).items()
    ]
    rows = rows[inside].reset_index(drop=True)
    position = (rows["year"] - years[0]) * len(known) + rows["series"].map(known.index)
    return rows.assign(position=position, fitted=rows["year"] <= years[-1] - peel), warnings


def selectivities(
    settings: AgeStructuredSettings,
    selectivity: Output | None,
    life: LifeHistory,
    kind: str,
    names: list[str],
) -> pd.DataFrame:
    """Each fleet's or index's curve by age. One that has no curve selects mature fish."""
    links = {}
    if selectivity is not None:
        links = selectivity.frames["links"].set_index(["kind", "name"])["curve"].to_dict()
    frames = []
    for name in names:
        curve = links.get((kind, name))
        if selectivity is None or curve is None:
            at_age = life.maturity_at(life.ages) / life.maturity_at(life.ages).max()
        else:
            at_age = np.minimum(selectivity.state[curve].at(life.ages), 1.0)
            at_age[0] = settings.pup_selectivity.get(curve, at_age[0])
        columns = {"kind": kind, "name": name, "curve": curve or MATURITY, "stated": bool(curve)}
        frames.append(
            pd.DataFrame({**columns, "age": life.ages.astype(int), "selectivity": at_age})
        )
    return pd.concat(frames, ignore_index=True)
