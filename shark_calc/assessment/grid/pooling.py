"""Stock status as a weighted mixture of the runs' posteriors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.assessment.measures import RATIOS
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import AnalysisError

_LEVELS = {"median": 0.5, "lower": 0.1, "upper": 0.9}


@dataclass(frozen=True)
class RunStatus:
    """One run's weight and, for each year, its equally weighted draws by [draw, quantity]."""

    weight: float
    by_year: dict[int, FloatArray]

    @classmethod
    def of(cls, fit: ModelFit, weight: float) -> Self:
        if fit.draws is None:
            raise AnalysisError(
                "It gives no uncertainty, so it has no draws to pool. Leave it out."
            )
        values = fit.draws.reindex(columns=RATIOS).to_numpy(float)
        years = fit.draws.groupby("year").indices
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
    draws = dict(zip(RATIOS, np.concatenate(parts).T, strict=True))
    summary: dict[str, float] = {"year": year}
    for name, values in draws.items():
        found = np.full(len(_LEVELS), np.nan)  # Where some model gives no depletion.
        if not np.isnan(values).any():
            found = np.quantile(values, [*_LEVELS.values()], weights=weights, method="inverted_cdf")
        summary |= {f"{name}_{level}": float(x) for level, x in zip(_LEVELS, found, strict=True)}
    below, above = draws["stock_ratio"] < 1, draws["f_ratio"] > 1
    events = {"p_below_bmsy": below, "p_above_fmsy": above, "p_both": below & above}
    return summary | {name: float(weights[event].sum()) for name, event in events.items()}
