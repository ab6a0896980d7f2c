"""The papers' names, and their tables, figures and sections in reading order."""

import re

import pandas as pd

from shark_calc.exhibits.result_words import PAPERS


def in_reading_order(rows: pd.DataFrame) -> pd.DataFrame:
    """`rows`, sorted by `source` and `item`, with the paper's name as `paper`."""
    sources = list(dict.fromkeys([*PAPERS, *rows["source"]]))

    def place(source: str, item: str) -> tuple[int, bool, str, list[int]]:
        kind, numbers = item.split()[0], [*map(int, re.findall(r"\d+", item))]
        return sources.index(source), kind != "Table", kind, numbers

    places = list(map(place, rows["source"], rows["item"]))
    ordered = rows.iloc[sorted(range(len(rows)), key=places.__getitem__)]
    return ordered.assign(paper=[PAPERS.get(source, source) for source in ordered["source"]])
