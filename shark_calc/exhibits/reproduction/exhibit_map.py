"""Where each published table and figure is rebuilt, or which records it lacks."""

import pandas as pd

from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.reproduction.order import in_reading_order
from shark_calc.exhibits.table import build_table


def exhibit_map(report: Report) -> pd.DataFrame:
    """One row for each published item, with the lists of its `labels` and `needs`."""
    tables = [table for table in report.project.published_tables if table.kind == "exhibit_map"]
    rows = in_reading_order(report, pd.concat(map(report.project.read, tables)))
    groups = rows.rename(columns={"label": "labels"}).groupby(
        ["source", "paper", "item"], sort=False
    )
    return groups[["labels", "needs"]].agg(lambda cells: [*cells.dropna().unique()]).reset_index()


def map_count(report: Report, kind: str, rebuilt: bool | None = None) -> InlineValue:
    """How many published items of a kind, "Table" or "Figure", there are, or are rebuilt."""
    rows = exhibit_map(report)
    rows = rows[rows["item"].str.startswith(kind)]
    return InlineValue(str(sum(rebuilt in (None, bool(labels)) for labels in rows["labels"])))


def map_table(report: Report) -> TableExhibit:
    rows = [
        {
            "Paper": row.paper,
            "Published": row.item,
            "In this book": ", ".join(f"@{label}" for label in row.labels) or "Not rebuilt",
            "Lacks records": ("In part" if row.labels else "Yes") if row.needs else "",
        }
        for row in exhibit_map(report).itertuples()
    ]
    return build_table(rows, group="Paper")


def needs_table(report: Report) -> TableExhibit:
    lacking = exhibit_map(report).explode("needs").dropna(subset="needs")
    rows = [
        {"Paper": paper, "Published": ", ".join(items), "Records that would produce it": needs}
        for (paper, needs), items in lacking.groupby(["paper", "needs"], sort=False)["item"]
    ]
    return build_table(rows, group="Paper")
