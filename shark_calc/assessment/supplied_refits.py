"""Comparing refits that another program made with the run that they check."""

from collections.abc import Sequence

import pandas as pd

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output

SAME_OBJECTIVE = 0.1  # Far less than a likelihood-ratio test could notice, and above rounding.
JITTER_COLUMNS = ["run", "objective", "difference", "stock_ratio", "f_ratio", "fault"]


def objective(fit: ModelFit) -> float:
    """NaN if the run gives none."""
    return float(fit.estimates["estimate"].get("objective", "nan"))


def sort_peels(model: ModelFit, peels: Sequence[Output]) -> tuple[dict[int, ModelFit], list[str]]:
    """The peels by the years that they lack, and why each other run is no peel.

    A folder of peels often holds the full run too, which is passed over.
    """
    found: dict[int, ModelFit] = {}
    refused = [" ".join(peel.warnings) for peel in peels if not peel.fit]
    for fit in (peel.fit for peel in peels if peel.fit):
        years = model.last_year - fit.last_year
        if years == 0 and not abs(objective(fit) - objective(model)) > SAME_OBJECTIVE:
            continue
        if years > 0 and years not in found and fit.last_year >= model.first_year:
            found[years] = fit
        else:
            refused.append(
                f"“{fit.label}” ends in {fit.last_year}, so it is not a further peel of this run. "
                "Keep only its own peels in that folder, one for each year."
            )
    return dict(sorted(found.items())), refused


def jitter_table(model: ModelFit, jitters: Sequence[Output]) -> pd.DataFrame:
    """`difference` is a jitter's objective less that of the run."""
    rows = [
        (
            fit.label,
            objective(fit),
            objective(fit) - objective(model),
            *fit.trajectory[["stock_ratio", "f_ratio"]].iloc[-1],
            ", and ".join(fit.faults),
        )
        for fit in (jitter.fit for jitter in jitters if jitter.fit)
    ]
    return pd.DataFrame(rows, columns=JITTER_COLUMNS)
