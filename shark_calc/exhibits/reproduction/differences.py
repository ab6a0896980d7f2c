"""The results that differ from print, the errata, and the whole ledger."""

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from shark_calc.audit.ledger import NOISE_NOTE
from shark_calc.exhibits.display import show_searchable
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.numbers import format_number, format_printed
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.reproduction.exhibit_map import exhibit_map
from shark_calc.exhibits.reproduction.order import in_reading_order
from shark_calc.exhibits.table import build_table

_SUBSCRIPT = re.compile(r"\b(SSB|[BCFN])(\d{4}|0|msy|virgin)\b")
_STATUS_RESULT = r"[^/]+/[^/]+/(?:depletion|stock_ratio|f_ratio)/{year}/(?:mean|median|mode)"
_LEDGER_HEADINGS = {
    "paper": "Paper",
    "item": "In the paper",
    "labels": "In this book",
    "row": "Row",
    "column": "Column",
    "published": "Published",
    "computed": "Computed",
    "status": "Status",
    "reason": "Reason",
}


def _with_status(report: Report, status: str) -> pd.DataFrame:
    rows = in_reading_order(report, report.ledger[report.ledger["status"] == status])
    printed = rows["printed_value"].astype(float).where(rows["tolerance"] != "direction")
    return rows.assign(
        gap=rows["computed"] / printed.where(printed != 0) - 1,
        reason=rows["reason"].str.removesuffix(NOISE_NOTE).str.strip().str.removesuffix("."),
    )


def _place(row: Any) -> str:
    place = ", ".join(filter(None, [row.row, row.column]))
    return _SUBSCRIPT.sub(lambda found: f"{found[1]}_{{{found[2].replace('msy', 'MSY')}}}", place)


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _cell(number: float, spec: str) -> InlineValue | str:
    """A printed value has no twin once the data have moved past its year."""
    return "–" if pd.isna(number) else InlineValue(format_number(number, spec), number=number)


def status_differences_table(report: Report, year: int, most: int = 20) -> TableExhibit:
    """The largest differences in that year's stock size and fishing mortality."""
    rows = _with_status(report, "differs")
    rows = rows[rows["result"].str.fullmatch(_STATUS_RESULT.format(year=year))]
    rows = rows.drop_duplicates("result").sort_values("gap", key=abs, ascending=False)
    shown = [
        {
            "Where in the paper": row.item,
            "Result": _place(row),
            "Published": format_printed(row.published),
            "Computed": _cell(row.computed, "3s"),
            "Gap": _cell(row.gap, "+.0%"),
        }
        for row in rows.head(most).itertuples()
    ]
    return build_table(shown, notes=[f"The largest {len(shown)} of {len(rows)} such differences."])


def differences_table(report: Report) -> TableExhibit:
    """Each table or section with a difference; those with the most come first."""
    compared = report.ledger[report.ledger["result"] != ""].value_counts(["source", "item"])
    groups = _with_status(report, "differs").groupby(["paper", "source", "item"], sort=False)
    rows = [
        {
            "Paper": paper,
            "Where in the paper": item,
            "Differ": f"{len(rows)} of {compared[source, item]}",
            "Median gap": f"{gaps.median():.0%}"
            if len(gaps := rows["gap"].dropna().abs())
            else "–",
            "Commonest reason": _sentence(rows["reason"].mode()[0]),
        }
        for (paper, source, item), rows in sorted(groups, key=lambda group: -len(group[1]))
    ]
    return build_table(rows, group="Paper")


def errata_table(report: Report, sources: Sequence[str] | None = None) -> TableExhibit:
    """One row for each piece of evidence, with the first value that it concerns."""
    errata = _with_status(report, "erratum")
    if sources:
        errata = errata[errata["source"].isin(sources)]
    rows = []
    for (paper, reason), same in errata.groupby(["paper", "reason"], sort=False):
        first = next(same.itertuples())
        more = f" (and {len(same) - 1} more)" if len(same) > 1 else ""
        rows.append(
            {
                "Paper": paper,
                "Where in the paper": f"{first.item}: {_place(first)}{more}",
                "Published": format_printed(first.published),
                "Computed": "–" if pd.isna(first.computed) else format_number(first.computed, "4s"),
                "Evidence": _sentence(reason),
            }
        )
    return build_table(rows, group="Paper")


def full_ledger(report: Report) -> None:
    """Show every row, with filters, in HTML only."""
    rows = in_reading_order(report, report.ledger)
    if any(table.kind == "exhibit_map" for table in report.project.published_tables):
        labels = exhibit_map(report).set_index(["source", "item"])["labels"].to_dict()
        rows["labels"] = [
            ", ".join(f"@{label}" for label in labels.get(place, ()))
            for place in zip(rows["source"], rows["item"], strict=True)
        ]
    shown = rows.filter(list(_LEDGER_HEADINGS)).rename(columns=_LEDGER_HEADINGS)
    show_searchable(shown, "Ledger")
