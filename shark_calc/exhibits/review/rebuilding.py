"""Rebuilding times, allowable fishing and the Kobe II matrix."""

from collections.abc import Sequence
from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import reviewed_runs
from shark_calc.exhibits.review.sentences import needs_no_rebuilding
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.sections.rebuilding import Settings

_MEASURES = {
    "both": "at or above B_{MSY} and fished at or below F_{MSY}",
    "above_bmsy": "at or above B_{MSY}",
    "below_fmsy": "fished at or below F_{MSY}",
}


def rebuilding_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    settings, most = report.project.section(Settings), "Most that meets the deadline"
    chosen = reviewed_runs(report, "rebuilding", runs)
    rows = [
        {
            "Model": run.label,
            "Rebuilt with no fishing": run.value("unfished_year//value", "d")
            or f"not in {settings.most_years} years",
            "Years added": run.value("generation_time//value", "d") or "–",
            "Deadline": run.value("deadline//value", "d") or "–",
            (most, f"Catch ({report.stock.unit})"): run.value("largest_catch//value", "2s") or "–",
            (most, "F/F_{MSY}"): run.value("largest_f//value", "2s") or "–",
        }
        for run in chosen
    ]
    has_generation = settings.generation_time or report.has("demography")
    added = "one generation" if has_generation else "a stand-in, as no generation time is given"
    note = (
        f"Rebuilt: at or above B_{{MSY}} with probability {settings.probability:g}. "
        f"The years added are {added}."
    )
    if any(map(needs_no_rebuilding, chosen)):
        note += (
            " A stock that is there already shows the first projected year. Its limits would fish "
            "it down to B_{MSY} by the deadline, and may not be sustainable."
        )
    return build_table(rows, notes=[note])


def kobe_matrix_table(
    report: Report, runs: Sequence[str] | None = None, measure: str = "both"
) -> TableExhibit:
    """`measure` is "both", "above_bmsy" or "below_fmsy"."""
    rows: list[dict[Any, str | float]] = []
    for run in reviewed_runs(report, "rebuilding", runs):
        for (policy, level), years in run.review.frames["matrix"].groupby(["policy", "level"]):
            unit = report.stock.unit if policy == "catch" else "F_{MSY}"
            fishing = f"{format_number(level, '3s' if policy == 'catch' else 'g')} {unit}"
            chances = dict(zip(map(str, years["year"]), years[measure], strict=True))
            rows.append({"Model": run.label, "Constant catch or F": fishing, **chances})
    formats = {heading: ".2f" for row in rows for heading in row}
    note = f"Each cell is the probability that the stock is {_MEASURES[measure]}."
    return build_table(rows, group="Model", formats=formats, notes=[note])
