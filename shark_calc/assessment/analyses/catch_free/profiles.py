"""Likelihood profiles around each mode of the catch-free model."""

import pandas as pd

from shark_calc.assessment.analyses.catch_free.stock import build_model
from shark_calc.assessment.output import Output
from shark_calc.inputs.sections.catch_free import CatchFreeSettings
from shark_calc.models.catch_free.fit import CatchFreeFit, fit, profile

# The quantity that is profiled, and the spacing of points in its logarithm.
_STEPS = {"initial_depletion": 0.15, "final_depletion": 0.3, "final_f": 0.2, "pup_survival": 0.06}
_NEGLIGIBLE = 4.0  # in log posterior, below the best mode


def run(
    settings: CatchFreeSettings,
    life_history: Output,
    indices: Output,
    selectivity: Output,
    effort: Output | None,
) -> Output:
    model, _ = build_model(settings, life_history.state, indices, selectivity, effort)
    return Output(frames={"points": _points(fit(model, settings.dominant_fleet))})


def _points(found: CatchFreeFit) -> pd.DataFrame:
    """Points along each mode's profiles, with `rise` the objective's height over the best mode.

    Fmsy is read along the profile of pup survival, which all but determines it.
    """
    best, parts = found.modes[0].objective, []
    for rank, mode in enumerate(found.modes, start=1):
        if mode.objective > best + _NEGLIGIBLE and mode is not found.mode:
            continue
        for quantity, step in _STEPS.items():
            positions, objectives = profile(found, mode, quantity, step)
            stock = found.trajectory(positions)
            along = {
                "initial_depletion": stock.biomass_index[:, found.model.historic_years],
                "final_depletion": stock.biomass_index[:, -1],
                "final_f": stock.f[:, -1],
                "pup_survival": stock.pup_survival,
            }
            values = {quantity: along[quantity]}
            if quantity == "pup_survival":
                values["Fmsy"] = stock.msy.f
            parts += [
                pd.DataFrame(
                    {"quantity": name, "mode": rank, "value": value, "rise": objectives - best}
                )
                for name, value in values.items()
            ]
    return pd.concat(parts, ignore_index=True)
