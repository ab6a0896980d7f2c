"""How the computed results compare with the published ones."""

from shark_calc.exhibits.reproduction.differences import (
    differences_table,
    errata_table,
    full_ledger,
    status_differences_table,
)
from shark_calc.exhibits.reproduction.exhibit_map import map_count, map_table, needs_table
from shark_calc.exhibits.reproduction.score import agreement_figure, count, score, score_table

__all__ = [
    "agreement_figure",
    "count",
    "differences_table",
    "errata_table",
    "full_ledger",
    "map_count",
    "map_table",
    "needs_table",
    "score",
    "score_table",
    "status_differences_table",
]
