"""Comparing refits that another program made with the run that they check."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output

SAME_OBJECTIVE = 0.1  # Far less than a likelihood-ratio test could notice, and above rounding.
_PRINTED = 2e-5
_PEELS = "Keep only its own peels in that folder, one for each year."
_WORKED_OUT = r"(?i)(Ln)?Q_base"  # A floating catchability is not estimated, and still moves.
JITTER_COLUMNS = ["run", "objective", "difference", "stock_ratio", "f_ratio", "fault"]


def objective(fit: ModelFit) -> float:
    """NaN if the run gives none."""
    return float(fit.estimates["estimate"].get("objective", "nan"))


def fixed_parameters(fit: ModelFit, with_worked_out: bool = False) -> pd.Series:
    """By label. Yearly deviations are not among them."""
    if (rows := fit.details.get("parameters")) is None:
        return pd.Series(dtype=float)
    is_given = with_worked_out | ~rows["parameter"].str.match(_WORKED_OUT)
    rows = rows[~rows["is_estimated"] & ~rows["is_deviation"] & is_given]
    return rows.set_index("parameter")["estimate"]


def why_another_model(model: ModelFit, refit: ModelFit, is_jitter: bool = False) -> str:
    """What shows that this is no refit of the run, as a clause, or ""."""
    if refit.first_year != model.first_year:
        return f"starts in {refit.first_year}"
    if others := sorted({*refit.index_fits["series"]} - {*model.index_fits["series"]}):
        return f"has the index {others[0]}"
    if is_jitter and refit.last_year != model.last_year:
        return f"ends in {refit.last_year}"
    if is_jitter and "parameters" in model.details:
        own, its = fixed_parameters(model), fixed_parameters(refit)
        if len(moved := its[~np.isclose(own.reindex(its.index), its, rtol=_PRINTED, atol=0)]):
            return f"fixes {moved.index[0]} at {moved.iloc[0]:g}"
    return ""


def sort_jitters(model: ModelFit, jitters: Sequence[Output]) -> tuple[list[ModelFit], list[str]]:
    """The jitters of this run, and why each other run is none."""
    reasons = {j.fit: why_another_model(model, j.fit, is_jitter=True) for j in jitters if j.fit}
    refused = [" ".join(jitter.warnings) for jitter in jitters if not jitter.fit]
    refused += [
        f"“{fit.label}” {reason}, so it is not a jitter of this run."
        for fit, reason in reasons.items()
        if reason
    ]
    return [fit for fit, reason in reasons.items() if not reason], refused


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
        is_further = years > 0 and years not in found
        if reason := why_another_model(model, fit) or (
            "" if is_further else f"ends in {fit.last_year}"
        ):
            refused.append(
                f"“{fit.label}” {reason}, so it is not a further peel of this run. {_PEELS}"
            )
        else:
            found[years] = fit
    if peels and not (found or refused):
        refused.append(f"Every run in the folder of peels ends in {model.last_year}. {_PEELS}")
    return dict(sorted(found.items())), refused


def jitter_table(model: ModelFit, jitters: Sequence[ModelFit]) -> pd.DataFrame:
    """`difference` is a jitter's objective less that of the run."""
    rows = [
        (
            fit.label,
            objective(fit),
            objective(fit) - objective(model),
            *fit.trajectory[["stock_ratio", "f_ratio"]].iloc[-1],
            ", and ".join(fit.faults),
        )
        for fit in jitters
    ]
    return pd.DataFrame(rows, columns=JITTER_COLUMNS)
