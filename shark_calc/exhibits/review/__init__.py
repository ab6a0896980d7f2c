"""What review panels ask for, across models: status, rebuilding and diagnostics."""

from shark_calc.exhibits.review.diagnostics import (
    diagnostics_table,
    failed_checks,
    hindcast_figure,
    refits_sentence,
    remedies_table,
    retrospective_figure,
    size_sentence,
)
from shark_calc.exhibits.review.rebuilding import kobe_matrix_table, rebuilding_table
from shark_calc.exhibits.review.sentences import (
    agreement_sentence,
    range_sentence,
    rebuilding_sentence,
    status_sentence,
    status_span,
    threshold,
)
from shark_calc.exhibits.review.status import kobe_figure, status_figure, status_table

__all__ = [
    "agreement_sentence",
    "diagnostics_table",
    "failed_checks",
    "hindcast_figure",
    "kobe_figure",
    "kobe_matrix_table",
    "range_sentence",
    "rebuilding_sentence",
    "rebuilding_table",
    "refits_sentence",
    "remedies_table",
    "retrospective_figure",
    "size_sentence",
    "status_figure",
    "status_sentence",
    "status_span",
    "status_table",
    "threshold",
]
