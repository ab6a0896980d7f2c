"""One catch series, from its table or its reports."""

import pandas as pd

from shark_calc.assessment.output import Output, results_by_key
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch import catch_from_effort, largest_report
from shark_calc.inputs.catch_sources import ONLY_FLEET, CatchSeries, FromEffort
from shark_calc.inputs.problems import suggest


def run(settings: CatchSeries, rows: pd.DataFrame, effort: Output | None, unit: str) -> Output:
    """`catch` has every fleet in every year; `parts` has only what was reported, by stratum."""
    frames = {}
    if "program" in rows:
        frames["reports"] = _in_weight(rows, settings)
        parts = _largest_by_stratum(frames["reports"])
    else:
        parts = _in_stock_unit(rows, settings, unit)
    for name, discards in settings.discards.items():
        landed = removals(parts, [discards.of]).loc[discards.first_year :]
        discarded = (discards.rate * landed).reset_index().assign(fleet=name, stratum=name)
        parts = pd.concat([parts, discarded], ignore_index=True)
    catch = parts.pivot_table("catch", "year", "fleet", "sum", sort=False).sort_index()
    catch = catch.reindex(columns=settings.fleets or catch.columns).fillna(0.0)
    if settings.from_effort and effort:
        catch = _reconstructed(catch, effort.frames["effort"], settings.from_effort)
    # Not `melt`, which refuses a fleet that is itself named "catch".
    frames |= {"catch": catch.unstack().rename("catch").swaplevel().reset_index()}
    total = catch.sum(axis=1)
    return Output(
        results_by_key("catch", total.index, total, unit=unit), {**frames, "parts": parts}
    )


def removals(parts: pd.DataFrame, names: list[str]) -> pd.Series:
    """The yearly catch of the named fleets and strata together."""
    named = parts["fleet"].isin(names) | parts["stratum"].isin(names)
    return parts[named].groupby("year")["catch"].sum()


def _in_weight(rows: pd.DataFrame, settings: CatchSeries) -> pd.DataFrame:
    rows = rows.reindex(columns=["year", "fleet", "stratum", "program", "catch", "number"])
    weighed = rows["number"] * rows["program"].map(settings.mean_weights).astype(float)
    return rows.assign(catch=rows["catch"].fillna(weighed))


def _largest_by_stratum(reports: pd.DataFrame) -> pd.DataFrame:
    keys = ["year", "fleet", "stratum"]
    wide = reports.pivot_table("catch", keys, "program", "sum", sort=False)
    largest = pd.Series(largest_report(wide.to_numpy(float)), wide.index, name="catch")
    return reports[keys].drop_duplicates().join(largest, on=keys).reset_index(drop=True)


def _in_stock_unit(rows: pd.DataFrame, settings: CatchSeries, unit: str) -> pd.DataFrame:
    fleet = rows.get("fleet", ONLY_FLEET)
    factor = rows["unit"].map({**settings.unit_factors, unit: 1.0}) if "unit" in rows else 1.0
    return rows[["year"]].assign(fleet=fleet, stratum=fleet, catch=rows["catch"] * factor)


def _reconstructed(catch: pd.DataFrame, effort: pd.DataFrame, how: FromEffort) -> pd.DataFrame:
    known = list(effort["fleet"].unique())
    for name in how.fleets.values():
        if name not in known:
            raise AnalysisError(f'There is no effort series "{name}". {suggest(name, known)}')
    used = effort[effort["fleet"].isin([how.fleets[fleet] for fleet in catch.columns])]
    wide = used.pivot_table("effort", "year", "fleet").dropna()
    first, last = how.trusted_years
    if not {first, last} <= set(catch.index) & set(wide.index):
        raise AnalysisError(
            f'Catch and effort do not both cover {first} to {last}. Change "trusted_years".'
        )
    if len(lost := catch.index.difference(wide.index)):
        raise AnalysisError(
            f"There is catch but no effort in {lost[0]}, so that year would be lost. "
            'Add its effort, or "extend" the effort series.'
        )
    trusted = wide.index.isin(range(first, last + 1))
    rebuilt = catch.reindex(wide.index)
    for fleet in catch.columns:
        rebuilt[fleet] = catch_from_effort(
            rebuilt[fleet].to_numpy(), wide[how.fleets[fleet]].to_numpy(), trusted
        )
    if how.closed_from is not None:
        if how.closed_from - 1 not in rebuilt.index:
            raise AnalysisError(
                f'There is no effort for {how.closed_from - 1}, the year before "closed_from". '
                "Choose a year within the effort series."
            )
        before = rebuilt.loc[how.closed_from - 1].to_numpy()
        rebuilt.loc[rebuilt.index >= how.closed_from] = how.closed_fraction * before
    return rebuilt
