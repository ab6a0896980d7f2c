"""The papers' tables, figures and sections in reading order."""

import re

import pandas as pd

from shark_calc.exhibits.papers import paper_names, with_paper
from shark_calc.exhibits.report import Report


def in_reading_order(report: Report, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows`, sorted by `source` and `item`, with the paper's name as `paper`."""
    sources = list(dict.fromkeys([*paper_names(report.project), *rows["source"]]))

    def place(source: str, item: str) -> tuple[int, bool, str, list[int]]:
        kind, numbers = item.split()[0], [*map(int, re.findall(r"\d+", item))]
        return sources.index(source), kind != "Table", kind, numbers

    places = list(map(place, rows["source"], rows["item"]))
    ordered = rows.iloc[sorted(range(len(rows)), key=places.__getitem__)]
    return with_paper(report.project, ordered)
