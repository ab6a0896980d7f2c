"""Rebuilding times, allowable fishing and the Kobe II matrix."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.limits import without_projection
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.review.sentences import needs_no_rebuilding
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table
from shark_calc.inputs.sections.rebuilding import Settings

_MEASURES = {
    "both": "at or above B_{MSY} and fished at or below F_{MSY}",
    "above_bmsy": "at or above B_{MSY}",
    "below_fmsy": "fished at or below F_{MSY}",
}


def rebuilding_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    settings, most = report.project.section(Settings), "Most that meets the deadline"
    chosen = reviewed_runs(report, "rebuilding", runs)
    rows: list[dict[Any, InlineValue | str]] = []
    for run in chosen:
        year = run.value("unfished_year//value", "d") or f"not in {settings.most_years} years"
        plan = {
            "Years added": run.value("generation_time//value", "d"),
            "Deadline": run.value("deadline//value", "d"),
            (most, f"Catch ({report.stock.unit})"): _catch_limit(run),
            (most, "F/F_{MSY}"): _limit(run, "largest_f"),
        }
        if not run.can_project:
            year = "cannot be projected"
        elif needs_no_rebuilding(run):  # Its limits would fish it down, and are not sustainable.
            year, plan = "not needed", dict.fromkeys(plan)
        cells = {heading: value or "–" for heading, value in plan.items()}
        rows.append({"Model": run.label, "Rebuilt with no fishing": year, **cells})
    has_generation = settings.generation_time or report.has("demography")
    added = "one generation" if has_generation else "a stand-in, as no generation time is given"
    note = (
        f"Rebuilt: at or above B_{{MSY}} with probability {settings.probability:g}. "
        f"The years added are {added}. Limits are rounded down."
    )
    return build_table(rows, notes=[note])


def _catch_limit(run: Reviewed) -> InlineValue | None:
    """With its own unit, where that is not the column's."""
    limit, unit = _limit(run, "largest_catch"), run.fit.measures.catch_unit
    if limit is None or unit == run.report.stock.unit:
        return limit
    return replace(limit, text=f"{limit} {unit}", number=None)


def _limit(run: Reviewed, quantity: str) -> InlineValue | None:
    """Rounded down, so that the level shown meets the deadline too."""
    value = run.value(f"{quantity}//value")
    if value is None or not value.number:
        return value
    step = 10.0 ** (math.floor(math.log10(value.number)) - 1)
    return replace(value, text=format_number(math.floor(value.number / step) * step, "2s"))


def kobe_matrix_table(
    report: Report, runs: Sequence[str] | None = None, measure: str = "both"
) -> TableExhibit:
    """`measure` is "both", "above_bmsy" or "below_fmsy"."""
    rows: list[dict[Any, str | float]] = []
    chosen = reviewed_runs(report, "rebuilding", runs)
    for run in (run for run in chosen if run.can_project):
        for (policy, level), cells in run.review.frames["matrix"].groupby(["policy", "level"]):
            unit = run.fit.measures.catch_unit if policy == "catch" else "F_{MSY}"
            fishing = f"{format_number(level, '3s' if policy == 'catch' else 'g')} {unit}"
            chances = dict(zip(map(str, cells["year"]), cells[measure], strict=True))
            rows.append({"Model": run.label, "Constant catch or F": fishing, **chances})
    if not rows:
        return unavailable_table(without_projection(chosen))
    years = sorted({heading for row in rows for heading in row if heading.isdecimal()})
    rows[0] = dict.fromkeys(["Model", "Constant catch or F", *years], math.nan) | rows[0]
    formats = dict.fromkeys(years, ".2f")
    note = f"Each cell is the probability that the stock is {_MEASURES[measure]}."
    note = f"{note} {without_projection(chosen)}".strip()
    return build_table(rows, group="Model", formats=formats, notes=[note])
