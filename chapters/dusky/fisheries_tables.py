"""The tables of the fisheries in Cortés et al. (2006) that can only be shown as printed."""

import re
from dataclasses import replace
from typing import Any

from shark_calc.exhibits.fisheries.selectivity import selectivity_rows
from shark_calc.exhibits.fisheries.trends import SIGNIFICANCE
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

_STATISTICS = {"R²": "R^{2}", "P": "P", "trend": "Trend"}
_PERIODS = {"1994 (-2000)": "All but 2000"}


def size_trend_table(report: Report) -> TableExhibit:
    """Table 2.9."""
    rows: dict[str, dict[Any, Any]] = {}
    for place, column in _printed(report, "Table 2.9"):
        source, years = place.split(" ", 1)
        measure, statistic = column.split()
        start = {"Years": _PERIODS.get(years, years.replace("-", "–")), "Source": source}
        cell = report.printed("dusky", "Table 2.9", place, column)
        if statistic == "trend":
            cell = replace(cell, text=re.sub("e$", "ing", cell.text))
        rows.setdefault(place, start)[measure, _STATISTICS[statistic]] = cell
    notes = ["The errata appear to be correlations that were not squared."]
    return build_table(rows.values(), group="Source", notes=notes)


def weight_declines(report: Report) -> list[str]:
    """The sources whose whole series of mean weights falls significantly in Table 2.9."""
    whole: dict[str, str] = {}
    for place, _ in _printed(report, "Table 2.9"):
        whole.setdefault(place.split()[0], place)

    def cell(place: str, column: str) -> str:
        return str(report.printed("dusky", "Table 2.9", place, f"Weight {column}"))

    return [
        source
        for source, place in whole.items()
        if cell(place, "trend").startswith("decreas") and float(cell(place, "P")) < SIGNIFICANCE
    ]


def selectivity_table(report: Report) -> TableExhibit:
    """Table 2.17: the curves in use, with the printed catch curves of those that are stated."""
    rows, printed = selectivity_rows(report), _printed(report, "Table 2.17")
    for row in rows:
        stated = row.pop("Source") == "stated"
        for column in ("Intercept", "Slope"):
            if stated and (row["Curve"], column) in printed:
                cell = report.printed("dusky", "Table 2.17", row["Curve"], column)
                row["Catch curve", column] = cell
    return build_table(rows)


def _printed(report: Report, item: str) -> list[tuple[str, str]]:
    ledger = report.ledger
    rows = ledger[(ledger["source"] == "dusky") & (ledger["item"] == item)]
    return list(zip(rows["row"], rows["column"], strict=True))
