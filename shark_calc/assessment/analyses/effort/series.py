"""Recorded effort, carried forward, and the effort of the fleets derived from it."""

import pandas as pd

from shark_calc.assessment.analyses.catch.series import removals
from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch import mean_ratio
from shark_calc.fisheries.effort import Development, derived_effort
from shark_calc.inputs.sections.effort import Derivation, Extension
from shark_calc.rounding import half_last_digit


def run(
    table: pd.DataFrame, extend: Extension | None, derive: Derivation | None, catch: Output | None
) -> Output:
    series = {
        str(fleet): _extended(rows.set_index("year")["effort"].sort_index(), extend)
        for fleet, rows in table.groupby("fleet", sort=False)
    }
    rounding = dict.fromkeys(series, half_last_digit(table["effort"]))
    results = []
    if derive and catch:
        reference = series[derive.reference]
        _require_years(reference, derive.growth_years[1:], "growth_years")
        development = Development(*derive.growth_years, derive.early_fraction)
        for fleet, ratio in _ratios(catch.frames["parts"], derive).items():
            years, recorded = reference.index.to_numpy(), reference.to_numpy()
            effort = derived_effort(years, recorded, ratio, development, derive.decimals)
            series[fleet] = pd.Series(effort, reference.index)
            rounding[fleet] = ratio * rounding[derive.reference]
            results.append(Result("removal_ratio", ratio, key=fleet))
    for fleet, values in series.items():
        results += results_by_key(fleet, values.index, values, rounding=rounding[fleet])
    frame = pd.concat(series, names=["fleet", "year"]).rename("effort").reset_index()
    return Output(results, {"effort": frame[["year", "fleet", "effort"]]})


def _extended(recorded: pd.Series, extend: Extension | None) -> pd.Series:
    if extend is None or extend.to <= recorded.index[-1]:
        return recorded
    _require_years(recorded, extend.mean_of, "mean_of")
    mean = recorded.loc[extend.mean_of[0] : extend.mean_of[1]].mean()
    return recorded.reindex(range(recorded.index[0], extend.to + 1), fill_value=mean)


def _ratios(parts: pd.DataFrame, derive: Derivation) -> dict[str, float]:
    years = range(derive.ratio_years[0], derive.ratio_years[1] + 1)
    taken = {}
    for fleet, names in derive.removals.items():
        yearly = removals(parts, names).reindex(years)
        if yearly.isna().any():
            raise AnalysisError(
                f'"{fleet}" has no removals on record in {yearly.isna().idxmax()}. '
                'Change "ratio_years".'
            )
        taken[fleet] = yearly.to_numpy()
    reference = taken.pop(derive.reference)
    return {fleet: mean_ratio(yearly, reference) for fleet, yearly in taken.items()}


def _require_years(effort: pd.Series, years: tuple[int, ...], key: str) -> None:
    if missing := [year for year in years if year not in effort.index]:
        raise AnalysisError(
            f'"{key}" names {missing[0]}, but effort is known from {effort.index[0]} to '
            f"{effort.index[-1]}. Choose years in that range."
        )
