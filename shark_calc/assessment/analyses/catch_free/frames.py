"""The catch-free model's series by year."""

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.assessment import fit_tables
from shark_calc.inference.optimize import delta_method
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.parameters import unpack
from shark_calc.models.catch_free.posterior import evaluate, history, index_fit
from shark_calc.models.catch_free.quantities import Trajectory

_HISTORY = ("depletion", "relative_biomass", "F")


def _status(stock: Trajectory) -> dict[str, FloatArray]:
    spawners = stock.spawners
    return {
        "depletion": spawners,
        "stock_ratio": spawners / stock.msy.spawners[..., None],
        "f_ratio": stock.f / stock.msy.f[..., None],
    }


def trajectory_frame(found: CatchFreeFit) -> pd.DataFrame:
    stock = found.trajectory(found.mode.position)
    return pd.DataFrame({"year": found.model.years, **_status(stock)})


def draws_frame(draws: Trajectory, years: IntArray) -> pd.DataFrame:
    return fit_tables.draws_frame(years, _status(draws))


def history_frame(found: CatchFreeFit) -> pd.DataFrame:
    """Spawners, biomass and F at the mode, with their standard errors."""

    def series(position: FloatArray) -> FloatArray:
        stock = found.trajectory(position)
        return np.concatenate([stock.spawners, stock.biomass, stock.f], axis=-1)

    years = found.model.years
    return pd.DataFrame(
        {
            "quantity": np.repeat(_HISTORY, len(years)),
            "year": np.tile(years, len(_HISTORY)),
            "value": series(found.mode.position),
            "se": delta_method(series, found.mode),
        }
    )


def fit_frame(found: CatchFreeFit) -> pd.DataFrame:
    """Each index value beside its prediction. A series that a peel has removed drops out."""
    series = found.model.series
    rows = slice(sum(len(one.years) for one in series))
    fit = evaluate(found.mode.position, found.design)[2]
    frame = pd.DataFrame(
        {
            "year": np.concatenate([one.years for one in series]),
            "series": [one.name for one in series for _ in one.years],
            "observed": np.concatenate([one.index for one in series]),
            "predicted": np.exp(fit.log_predicted[rows]),
            "log_sd": np.sqrt(fit.variance[rows]),
            "fitted": found.design.observations.fitted[rows] > 0,
        }
    )
    return frame[frame.groupby("series")["fitted"].transform("any")].reset_index(drop=True)


def predictions_frame(
    found: CatchFreeFit, positions: FloatArray, rng: np.random.Generator
) -> pd.DataFrame:
    """Each draw's predicted indices, with catchabilities drawn from their normal conditionals."""
    design, series = found.design, found.model.series
    parameters = unpack(positions, design)
    fit = index_fit(parameters, history(parameters, design), design)
    shifts = rng.normal(0, fit.q_precision**-0.5) @ design.observations.series.T
    names = [one.name for one in series for _ in one.years]
    return pd.DataFrame(
        {
            "draw": np.repeat(np.arange(len(positions)), len(names)),
            "year": np.tile(np.concatenate([one.years for one in series]), len(positions)),
            "series": names * len(positions),
            "predicted": np.exp(fit.log_predicted + shifts)[:, : len(names)].ravel(),
            "log_sd": np.sqrt(fit.variance)[:, : len(names)].ravel(),
        }
    )
