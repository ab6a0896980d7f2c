"""Any model's likelihood by component."""

from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import section_runs
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table

_WHERE = {"median": "posterior means", "mode": "values at the estimate"}


def likelihood_table(report: Report, analysis: str) -> TableExhibit:
    """Each run's components, and their total."""
    runs = [run for run in section_runs(report, analysis) if len(run.fit.likelihood)]
    if not runs:
        return unavailable_table("This model gives no likelihood by component.")
    rows: list[dict[str, Any]] = [
        ({"Run": run.label} if len(runs) > 1 else {}) | {"Component": name, "Value": value}
        for run in runs
        for name, value in (*run.fit.likelihood.items(), ("Total", run.fit.likelihood.sum()))
    ]
    where = ", or ".join(dict.fromkeys(_WHERE[run.statistic] for run in runs))
    note = (
        f"Minus the log likelihood or log prior, less constants: {where}. A lower value is a "
        "closer fit, but only between runs with the same data and weighting."
    )
    group = "Run" if len(runs) > 1 else None
    return build_table(rows, group=group, formats={"Value": ".2f"}, notes=[note])
