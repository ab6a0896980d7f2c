"""The base catch by program, fleet, sector and region."""

from collections.abc import Hashable, Sequence

import pandas as pd

from shark_calc.assessment.analyses.catch.catch_warnings import catch_warnings
from shark_calc.assessment.analyses.catch.series import removals
from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch import mean_yearly_shares
from shark_calc.fisheries.trends import FEWEST_POINTS, linear_trend
from shark_calc.rounding import half_last_digit


def run(
    catch: Output,
    sectors: dict[str, list[str]],
    share_years: tuple[int, int] | None,
    by_region: pd.DataFrame | None,
    mean_weights: dict[str, float],
    unit: str,
) -> Output:
    rows, parts = catch.frames["catch"], catch.frames["parts"]
    sector_of = {fleet: sector for sector, fleets in sectors.items() for fleet in fleets}
    rows = rows.assign(sector=rows["fleet"].replace(sector_of), rounding=0.0)
    results = []
    if (reports := catch.frames.get("reports")) is not None:
        reports = reports.assign(rounding=_rounding(reports, mean_weights))
        by_stratum = reports.groupby(["year", "fleet", "stratum"])["rounding"].max()
        by_fleet = by_stratum.groupby(["year", "fleet"]).sum()
        rows = rows.drop(columns="rounding").join(by_fleet, on=["year", "fleet"]).fillna(0.0)
        results += _counted(reports.dropna(subset="number"), unit)
    for level in ("fleet", "sector"):
        for name, group in rows.groupby(level, sort=False):
            results += _yearly(f"{level}_{name}", group, unit)
    results += _yearly("total", rows, unit)
    total = rows.groupby("year")["catch"].sum()
    results += [Result("total", total.mean(), "mean", unit=unit)]
    results += [Result("total", total.max(), "maximum", unit=unit)]
    by_sector = rows.pivot_table("catch", "year", "sector", "sum", sort=False)
    by_sector = _within(by_sector.sort_index(), share_years)
    recorded = [(fleet, removals(parts, [fleet])) for fleet in rows["fleet"].unique()]
    results += _shares(by_sector) + _slopes([*recorded, *by_sector.items()], unit)
    if by_region is not None:
        means = by_region.groupby(["program", "region"], sort=False)["percent"].mean()
        for program, shares in means.groupby("program", sort=False):
            regions = shares.index.get_level_values("region")
            results += results_by_key(f"region_share_{program}", regions, shares, unit="%")
    frames = {"catch": rows[["year", "sector", "fleet", "catch"]]}
    return Output(results, frames, warnings=catch_warnings(parts))


def _rounding(reports: pd.DataFrame, mean_weights: dict[str, float]) -> pd.Series:
    """How far each report may be from its unrounded value."""
    per_fish = {program: half_last_digit(weight) for program, weight in mean_weights.items()}
    counted = reports["number"] * reports["program"].map(per_fish).astype(float)
    return counted.fillna(half_last_digit(reports.loc[counted.isna(), "catch"]))


def _yearly(quantity: str, rows: pd.DataFrame, unit: str) -> list[Result]:
    sums = rows.groupby("year")[["catch", "rounding"]].sum()
    return [
        Result(quantity, catch, key=year, unit=unit, rounding=rounding)
        for year, catch, rounding in sums.itertuples()
    ]


def _counted(reports: pd.DataFrame, unit: str) -> list[Result]:
    """The weights of the programs that count fish, and each fleet's total count."""
    results = []
    for program, rows in reports.groupby("program", sort=False):
        results += _yearly(f"program_{program}", rows, unit)
    for fleet, rows in reports.groupby("fleet", sort=False):
        numbers = rows.groupby(["year", "stratum"])["number"].max().groupby("year").sum()
        results += results_by_key(f"number_{fleet}", numbers.index, numbers, unit="fish")
    return results


def _within(catch: pd.DataFrame, years: tuple[int, int] | None) -> pd.DataFrame:
    if years and not set(years) <= set(catch.index):
        raise AnalysisError(
            f"The catch runs from {catch.index.min()} to {catch.index.max()}. "
            'Keep "share_years" within those years.'
        )
    return catch.loc[years[0] : years[1]] if years else catch


def _slopes(series: Sequence[tuple[Hashable, pd.Series]], unit: str) -> list[Result]:
    """Least-squares slopes, keyed like "commercial 1992-2002"."""
    slopes = {
        f"{name} {catch.index[0]}-{catch.index[-1]}": linear_trend(
            catch.index.to_numpy(float), catch.to_numpy(float)
        ).slope
        for name, catch in series
        if len(catch) >= FEWEST_POINTS
    }
    return results_by_key("slope", slopes, slopes.values(), unit=f"{unit}/yr")


def _shares(catch: pd.DataFrame) -> list[Result]:
    yearly = mean_yearly_shares(catch.to_numpy(float))
    pooled = catch.sum() / catch.sum().sum()
    return [
        *results_by_key("share", catch.columns, yearly, statistic="mean"),
        *results_by_key("share", catch.columns, pooled, statistic="pooled"),
    ]
