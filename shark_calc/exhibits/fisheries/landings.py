"""Where, and with which gears, the catch was landed."""

from typing import Any, Literal

import pandas as pd

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.fisheries.styles import stacked_bars
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import legend_below, new_figure, year_axis
from shark_calc.exhibits.words import label, listed
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.sections.catch import Settings

# Percentage points by which a row may miss 100 through rounding alone.
_ROUNDING_SLACK = 0.1
_MINOR_GEAR_PERCENT = 5


def region_table(report: Report, program: str) -> TableExhibit:
    wide = _shares(report, "by_region", program, "year")
    rows: list[dict[Any, Any]] = [
        {"Year": str(year), **shares, "Sum": shares.sum()} for year, shares in wide.iterrows()
    ]
    address = f"catch_summary/base/region_share_{program}"
    means = {region: report.value(f"{address}/{region}/value", ".2f") for region in wide.columns}
    notes = ["Percentages. The mean counts every year alike."]
    if len(short := wide.index[(wide.sum(axis=1) - 100).abs() > _ROUNDING_SLACK]):
        notes.append(f"The shares of {listed(short)} do not sum to 100 in the source.")
    formats = dict.fromkeys([*wide.columns, "Sum"], ".2f")
    return build_table([*rows, {"Year": "Mean", **means}], formats=formats, notes=notes)


def gear_table(report: Report, program: str) -> TableExhibit:
    wide = _shares(report, "by_gear", program, "gear")
    formats = dict.fromkeys(wide.columns, ".2f")
    notes = ["Percentages of each region's landings."]
    return build_table(wide.reset_index(names="Gear"), formats=formats, notes=notes)


def landings_figure(report: Report, program: str) -> FigureExhibit:
    """Regional shares by year, and the main gears of each region over all years."""
    regions = _shares(report, "by_region", program, "year")
    gears = _shares(report, "by_gear", program, "gear")
    major = gears.max(axis=1) >= _MINOR_GEAR_PERCENT
    shown = gears[major].T.assign(**{"Minor gears": gears[~major].sum()}).T
    figure, (by_year, by_gear) = new_figure(2, 2, row_height=2.9)
    stacked_bars(by_year, regions)
    year_axis(by_year)
    by_year.set(title="Regions, by year", ylabel="Share of landings (%)", ylim=(0, 100))
    shown.rename(index=label).plot.barh(ax=by_gear, width=0.8, legend=False)
    by_gear.set(title="Gears, within each region", xlabel="Share of landings (%)", ylabel="")
    by_gear.invert_yaxis()
    by_gear.grid(False)
    legend_below(figure, [by_year])
    mean = regions.mean()
    main = listed(f"{gear.lower()} in {region}" for region, gear in gears.idxmax().items())
    alt = (
        f"{mean.idxmax()} has the largest mean share of the landings, {mean.max():.0f}%. The main "
        f"gear is {main}."
    )
    parts = {
        f"by {name}": wide.rename_axis(name).reset_index().melt(name, None, "region", "percent")
        for name, wide in (("year", regions), ("gear", shown))
    }
    return FigureExhibit(figure, alt, stack_parts(parts, "panel"))


def main_gears(report: Report, program: str) -> set[str]:
    """The gears that land the most in some region."""
    return set(_shares(report, "by_gear", program, "gear").idxmax())


def main_region(report: Report, program: str) -> str:
    return str(_shares(report, "by_region", program, "year").mean().idxmax())


def _shares(
    report: Report, key: Literal["by_region", "by_gear"], program: str, rows: str
) -> pd.DataFrame:
    if (table := getattr(report.project.section(Settings), key)) is None:
        raise SharkCalcError(f'This exhibit needs "{key}" under "catch". Add it.')
    shares = report.project.read(table)
    if program not in set(shares["program"]):
        remedy = suggest(program, shares["program"])
        raise SharkCalcError(f'{table.file} has no program "{program}". {remedy}')
    chosen = shares[shares["program"] == program]
    return chosen.pivot_table("percent", rows, "region", sort=False).sort_index(axis=1)
