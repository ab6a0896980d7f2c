"""A long table that the reader of the web pages can filter."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from shark_calc.exhibits.data_csv import plain_cells

if TYPE_CHECKING:
    import pandas as pd


def describe_searchable(frame: pd.DataFrame, title: str) -> dict[str, Any]:
    """The cells of its CSV. Each column lists its `values` once, and its `cells` as positions."""
    cells, columns = plain_cells(frame), []
    levels = len(cells.columns) - len(frame.columns)
    kinds = ["O"] * levels + [dtype.kind for dtype in frame.dtypes]
    for at, (name, kind) in enumerate(zip(cells.columns, kinds, strict=True)):
        positions, values = cells.iloc[:, at].factorize()
        column = {"values": list(values), "cells": positions.tolist()}
        columns.append({"name": name, "is_float": kind == "f"} | column)
    return {"kind": "searchable", "title": title, "columns": columns}
