"""The three tables that a finished grid writes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from shark_calc.assessment.grid.pooling import RunStatus, pooled_status, shared_years
from shark_calc.inputs.grid_cells import GridCell


@dataclass(frozen=True)
class FinishedCell:
    """A cell's run: its status, or None with the reason for its failure among the messages."""

    cell: GridCell
    status: RunStatus | None
    passed_checks: bool = False
    messages: Sequence[str] = field(default_factory=list)

    @property
    def outcome(self) -> str:
        if self.status is None:
            return "failed"
        return "passed" if self.passed_checks else "failed a check"


def summarize(runs: Sequence[FinishedCell]) -> dict[str, pd.DataFrame]:
    """`runs` and `levels` give the last year that all runs share, and `status` every such year."""
    statuses = [run.status for run in runs if run.status]
    years = shared_years(statuses) if statuses else []

    def last_status(chosen: Sequence[FinishedCell]) -> dict[str, float]:
        kept = [run.status for run in chosen if run.status]
        return pooled_status(kept, years[-1]) if kept else {}

    groups: dict[tuple[str, str], list[FinishedCell]] = {}
    for axis in runs[0].cell.levels:
        for run in runs:
            groups.setdefault((axis, run.cell.levels[axis]), []).append(run)
    by_run = [
        {f"axis_{axis}": level for axis, level in run.cell.levels.items()}
        | {"weight": run.cell.weight, "outcome": run.outcome, "message": " ".join(run.messages)}
        | last_status([run])
        for run in runs
    ]
    by_level = [
        {"axis": axis, "level": level, **_weights(chosen), **last_status(chosen)}
        for (axis, level), chosen in groups.items()
    ]
    by_year = [pooled_status(statuses, year) | _weights(runs) for year in years]
    tables = {"runs": by_run, "levels": by_level, "status": by_year}
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def _weights(runs: Sequence[FinishedCell]) -> dict[str, float]:
    """The weight that these runs were given, and the part of it that failed and is not pooled."""
    return {
        "weight": sum(run.cell.weight for run in runs),
        "failed_weight": sum(run.cell.weight for run in runs if run.status is None),
    }
