"""What constant fishing leads to, for `ModelFit.projections`."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from shark_calc.assessment.fit_tables import INTERVAL
from shark_calc.assessment.model_fit import ModelFit, Projector

_MULTIPLES, _HORIZONS = (0, 0.5, 1), (10, 20, 30)


def projections_frame(
    projector: Projector,
    policy: str,
    levels: Iterable[float],
    last_year: int,
    horizons: Sequence[int],
) -> pd.DataFrame:
    rows = []
    for level in levels:
        ratios, _ = projector.project(policy, level, max(horizons))
        for horizon in horizons:
            draws = ratios[:, horizon - 1]
            row = {"policy": policy, "level": level, "year": last_year + horizon}
            limits = {f"{end}_80": np.quantile(draws, p) for end, p in INTERVAL.items()}
            outcomes = {
                "stock_ratio": np.median(draws),
                **limits,
                "p_above_bmsy": (draws > 1).mean(),
            }
            rows.append(row | outcomes)
    return pd.DataFrame(rows)


def reference_levels(fit: ModelFit) -> dict[str, float]:
    """What a multiple of each policy that the fit can project is of: Fmsy, or its last catch."""
    policies = fit.projector.policies if fit.projector else ()
    levels = {"f": 1.0} if "f" in policies else {}
    if "catch" in policies and fit.catch is not None:
        levels["catch"] = float(fit.catch[fit.catch > 0].iloc[-1])
    return levels


def decision_table(fit: ModelFit) -> pd.DataFrame | None:
    """The run's own, or else one at none, half and all of its last catch or of Fmsy."""
    if fit.projections is not None or fit.projector is None:
        return fit.projections
    policy, scale = reference_levels(fit).popitem()
    levels = (multiple * scale for multiple in _MULTIPLES)
    return projections_frame(fit.projector, policy, levels, fit.last_year, _HORIZONS)
