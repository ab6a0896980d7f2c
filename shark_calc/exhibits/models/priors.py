"""The priors that any model was fitted with."""

import math
from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.labels import with_unit
from shark_calc.exhibits.models.runs import section_runs
from shark_calc.exhibits.models.settings import changes_table
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import unavailable_table

_QUANTILES = {"Median": "median", "10%": "q10", "90%": "q90"}


def prior_table(report: Report, analysis: str) -> TableExhibit:
    """Every prior of the base run, defaults included, and those that each other run changes."""
    runs = [
        (run.label, [*map(_row, run.fit.priors.itertuples())])
        for run in section_runs(report, analysis)
    ]
    if not any(rows for _, rows in runs):
        return unavailable_table("This model has no priors.")
    note = "The quantiles allow for a prior's bounds; its mean, median and spread do not."
    return changes_table(runs, ("Parameter", "Prior"), [note])


def _row(prior: Any) -> dict[Any, Any]:
    row: dict[Any, Any] = {"Parameter": with_unit(prior.label, prior.unit), "Prior": _words(prior)}
    for title, column in _QUANTILES.items():
        value = getattr(prior, column)
        row["Quantiles", title] = value if math.isfinite(value) else None
    return row | {"Origin": prior.origin}


def _words(prior: Any) -> str:
    if prior.family == "Fixed":
        return f"Fixed at {_number(prior.terms['value'])}"
    parts = [prior.family, *(f"{term} {_number(value)}" for term, value in prior.terms.items())]
    if math.isfinite(prior.upper):
        has_start = math.isfinite(prior.lower) and (prior.lower or not prior.terms)
        start = f"from {_number(prior.lower)} to" if has_start else "up to"
        parts.append(f"{start} {_number(prior.upper)}")
    elif prior.lower > 0 or (prior.lower == 0 and prior.family == "Normal"):
        parts.append(f"from {_number(prior.lower)}")
    return ", ".join(parts)


def _number(value: float) -> str:
    """A stated value keeps its digits; a derived one is rounded."""
    is_short = math.isclose(float(f"{value:.4g}"), value, rel_tol=1e-12)
    return format_number(value, ",.10g" if is_short else "4s" if value >= 1000 else "3s")
