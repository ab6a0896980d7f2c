"""Stock status as a weighted mixture of the runs' posteriors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError

QUANTITIES = ("depletion", "stock_ratio", "f_ratio")
_LEVELS = {"median": 0.5, "lower": 0.1, "upper": 0.9}


@dataclass(frozen=True)
class RunStatus:
    """One run's weight and, for each year, its equally weighted draws by [draw, quantity]."""

    weight: float
    by_year: dict[int, FloatArray]

    @classmethod
    def of(cls, status: pd.DataFrame, weight: float) -> Self:
        """From the `status` frame that every model returns."""
        values = status[list(QUANTITIES)].to_numpy(float)
        if np.isnan(values).any():
            raise AnalysisError("Some of its draws have no status. Run it alone to see its checks.")
        years = status.groupby("year").indices
        return cls(weight, {int(year): values[rows] for year, rows in years.items()})


def shared_years(runs: Sequence[RunStatus]) -> list[int]:
    years = sorted(set.intersection(*(set(run.by_year) for run in runs)))
    if not years:
        raise AnalysisError("The runs have no year in common. Give them overlapping catch series.")
    return years


def pooled_status(runs: Sequence[RunStatus], year: int) -> dict[str, float]:
    """Medians, 80% intervals and probabilities. A run's weight is shared among its draws."""
    parts = [run.by_year[year] for run in runs]
    sizes = np.array([len(part) for part in parts])
    weights = np.repeat([run.weight for run in runs] / sizes, sizes)
    weights /= weights.sum()
    draws = dict(zip(QUANTITIES, np.concatenate(parts).T, strict=True))
    summary: dict[str, float] = {"year": year}
    for name, values in draws.items():
        found = np.quantile(values, [*_LEVELS.values()], weights=weights, method="inverted_cdf")
        summary |= {f"{name}_{level}": float(x) for level, x in zip(_LEVELS, found, strict=True)}
    below, above = draws["stock_ratio"] < 1, draws["f_ratio"] > 1
    events = {"p_below_bmsy": below, "p_above_fmsy": above, "p_both": below & above}
    return summary | {name: float(weights[event].sum()) for name, event in events.items()}
