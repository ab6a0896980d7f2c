"""Exhibits of the state-space model, beside those that it shares with `production`."""

from shark_calc.exhibits.state_space.chains import chains_figure
from shark_calc.exhibits.state_space.convergence import (
    convergence_table,
    diagnostics_table,
    runs,
    summary_sentence,
    verdict,
)
from shark_calc.exhibits.state_space.errors import process_error_figure

__all__ = [
    "chains_figure",
    "convergence_table",
    "diagnostics_table",
    "process_error_figure",
    "runs",
    "summary_sentence",
    "verdict",
]
