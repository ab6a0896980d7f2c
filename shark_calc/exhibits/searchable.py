"""A long table that the reader of the web pages can filter."""

from typing import Any

import pandas as pd


def describe_searchable(frame: pd.DataFrame, title: str) -> dict[str, Any]:
    def text(value: object) -> str:
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    return {
        "kind": "searchable",
        "title": title,
        "columns": [str(name) for name in frame.columns],
        "rows": frame.astype(object).where(frame.notna(), "").map(text).to_numpy().tolist(),
    }
