"""The catch-free priors of Cortés et al. (2006), and what their reconstruction tried."""

from typing import Any

import numpy as np

from shark_calc.exhibits.catch_free.runs import find
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

from .catch_free_runs import COMPARED, PRINTED, TRIED, gaps_from_print

# The runs that hold one of a printed run's estimates.
_HELD = {"base": ("held_base",), "s2": ("held_s2",)}
_FORMS = {"effort": "Effort", "constant": "1", "last_historic": "F in 1973"}


def priors_table(report: Report) -> TableExhibit:
    """The priors of the fleets' coefficients, as written and as reconstructed."""
    runs = report.settings("catch_free").runs
    rows = []
    for name, fleet in runs["as_written"].fleets.items():
        for period, written in fleet:
            row = {"Coefficient": f"{name}, {period}", "Multiplies": _FORMS[written.f]}
            inferred = getattr(runs["base"].fleets[name], period)
            for heading, prior in (
                ("As written", written.prior),
                ("Reconstructed", inferred.prior),
            ):
                row |= {
                    (heading, "Prior"): _in_words(prior),
                    (heading, "Upper bound"): f"{prior.upper:g}",
                }
            rows.append(row)
    return build_table(rows, notes=["Every lower bound is zero, or is printed as all but zero."])


def _in_words(prior: Any) -> str:
    stated = prior.model_dump(include={"mean", "median", "cv"}, exclude_none=True)
    details = [f"{key.replace('cv', 'CV')} {value:g}" for key, value in stated.items()]
    return ", ".join([prior.distribution.capitalize(), *details])


def score_table(report: Report) -> TableExhibit:
    """How many of each run's cells in Tables 4.8 and 4.9 are reproduced."""
    ledger = report.ledger.query("source == 'dusky' and item in ('Table 4.8', 'Table 4.9')")
    kinds = np.select(
        [ledger["item"] == "Table 4.9", ledger["tolerance"] == "probability"],
        ["Projections", "CVs"],
        "Modes",
    )
    rows = []
    for run in find(report, PRINTED):
        own = ledger["result"].str.startswith(f"{run.address}/")
        row: dict[Any, Any] = {"Run": run.label}
        for kind in ("Modes", "CVs", "Projections"):
            agrees = ledger.loc[own & (kinds == kind), "status"] == "reproduced"
            row["Cells reproduced", kind] = f"{agrees.sum()} of {len(agrees)}"
        gaps = gaps_from_print(report, run.address, run.address).abs()
        rows.append(row | {"Mean gap": f"{gaps.mean():.0%}", "Largest gap": f"{gaps.max():.0%}"})
    return build_table(rows, notes=[f"Gaps are from the printed {', '.join(COMPARED)}."])


def tried_table(report: Report) -> TableExhibit:
    """Each convention that was tried, under the printed run that it was meant to match."""
    rows: list[dict[str, Any]] = []
    for target, tried in TRIED.items():
        (goal,) = find(report, [target])
        group = {"Target": f"Against {goal.label}"}
        printed = {
            k: report.published(f"{goal.address}/{n}/mode") for k, (n, _) in COMPARED.items()
        }
        rows.append({**group, "Run": "Printed", **printed})
        for run in find(report, [target, *tried, *_HELD.get(target, ())]):
            values = {
                k: report.value(f"{run.address}/{n}/mode", s) for k, (n, s) in COMPARED.items()
            }
            gap = gaps_from_print(report, run.address, goal.address).abs().mean()
            label = "Reconstructed" if run.address == goal.address else run.label
            rows.append({**group, "Run": label, **values, "Mean gap": f"{gap:.0%}"})
    return build_table(rows, group="Target")
