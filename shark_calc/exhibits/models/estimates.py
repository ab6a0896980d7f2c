"""Any model's estimates and their intervals."""

from dataclasses import replace
from typing import Any

import pandas as pd

from shark_calc.assessment.measures import RATIOS
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.labels import method_note, with_unit
from shark_calc.exhibits.models.runs import ModelRun, find_run, section_runs
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.sections import status
from shark_calc.released.model_frames import with_median_column

_COMPARED = {"K", "r", "virgin_biomass", "MSY", *RATIOS}
_FORMATS = {
    "initial_depletion": ".2f",
    "depletion_at_msy": ".2f",
    "pup_survival": ".2f",
    "process_sd": "2s",
}
_NOT_ESTIMATED = "not estimated"


def estimates_table(report: Report, analysis: str) -> TableExhibit:
    """A model's base run in full, and the gist of each other run."""
    runs, rows = section_runs(report, analysis), []
    heading = "Median" if any(run.statistic == "median" for run in runs) else "Estimate"
    for run in runs:
        for quantity, row in run.fit.estimates.iterrows():
            if run is runs[0] or quantity in _COMPARED:
                named = {"Run": run.label} if len(runs) > 1 else {}
                centre = {heading: traced(report, run, row)}
                rows.append(named | quantity_cell(row) | centre | interval_cells(row))
    notes = [f"{run.label}: {method_note(run.fit)}" for run in runs if run.statistic != "median"]
    table = build_table(rows, group="Run" if len(runs) > 1 else None, notes=notes)
    return replace(table, data=with_median_column(table.data, heading))


def ratio(report: Report, analysis: str, quantity: str) -> InlineValue:
    """The base run's last `depletion`, `stock_ratio` or `f_ratio`, as its table gives it."""
    run = find_run(report, analysis)
    row = _ratio_row(run, quantity)
    return InlineValue(_NOT_ESTIMATED) if row is None else traced(report, run, row)


def interval(report: Report, analysis: str, quantity: str) -> str:
    """The 80% interval of such a ratio."""
    row = _ratio_row(find_run(report, analysis), quantity)
    limits = {} if row is None else interval_cells(row)
    return " to ".join(map(str, limits.values())) or _NOT_ESTIMATED


def quantity_cell(row: pd.Series) -> dict[Any, Any]:
    """Each of these takes a row of `ModelFit.estimates`."""
    return {"Quantity": with_unit(row["label"], row["unit"])}


def number_cell(row: pd.Series, column: str = "estimate") -> InlineValue:
    number = float(row[column])
    return InlineValue(format_number(number, _format(row, number)), number=number)


def interval_cells(row: pd.Series) -> dict[Any, InlineValue]:
    ends = {"10%": "lower_80", "90%": "upper_80"}
    return {
        ("80% interval", end): number_cell(row, column)
        for end, column in ends.items()
        if pd.notna(row[column])
    }


def _ratio_row(run: ModelRun, quantity: str) -> pd.Series | None:
    """None for the depletion of a model that gives none."""
    if quantity not in RATIOS:
        raise SharkCalcError(f'"{quantity}" is not a ratio. Use one of {", ".join(RATIOS)}.')
    if quantity == "depletion" and quantity not in run.fit.trajectory:
        return None
    return run.fit.estimates.loc[quantity]


def traced(report: Report, run: ModelRun, row: pd.Series) -> InlineValue:
    """The status table's own value where it has one: another sample's may end in another digit."""
    reviewed, own = run.address.replace("/", ".", 1), f"{row.name}/{row['key']}/{run.statistic}"
    is_reviewed = row.name in RATIOS and report.has("status", reviewed)
    if is_reviewed and report.project.section(status.Settings).f_years == 1:
        address = f"status/{reviewed}/{row.name}//estimate"
    elif run.has(own):
        address = f"{run.address}/{own}"
    else:
        return number_cell(row)
    return report.value(address, _format(row, report.number(address)))


def _format(row: pd.Series, number: float) -> str:
    """A ratio has two decimals, unless they would leave it one digit."""
    if row.name in RATIOS:
        return ".2f" if number >= 0.1 else "2s"
    return _FORMATS.get(str(row.name), "3s")
