"""How the computed results compare with the published ones."""

from shark_calc.exhibits.reproduction.differences import (
    differences_table,
    errata_table,
    full_ledger,
    status_differences_table,
)
from shark_calc.exhibits.reproduction.exhibit_map import map_count, map_table, needs_table
from shark_calc.exhibits.reproduction.score import (
    agreement_figure,
    count,
    paper_score,
    score,
    score_table,
    strict_score,
)

__all__ = [
    "agreement_figure",
    "count",
    "differences_table",
    "errata_table",
    "full_ledger",
    "map_count",
    "map_table",
    "needs_table",
    "paper_score",
    "score",
    "score_table",
    "status_differences_table",
    "strict_score",
]
