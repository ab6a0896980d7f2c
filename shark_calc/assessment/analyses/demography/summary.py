"""Summaries of the life tables, each with its Monte Carlo error."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result

_BLOCKS = 25
_LEAST_SKEW = 0.1
_UNITS = {"r": "1/yr", "generation": "years", "elasticity": "%"}


def summarize(draws: pd.DataFrame) -> Iterator[Result]:
    for name in draws.columns:
        unit = _UNITS.get(name.partition("_")[0], "")
        yield from _with_errors(name, draws[name].dropna().to_numpy(), _spread, unit)
    r, steepness = draws["r"].to_numpy(), draws["steepness"].to_numpy()
    yield from _with_errors("growing", r, lambda x: {"probability": float(np.mean(x > 0))})
    # A production model needs r above 0: these two moments define its lognormal prior.
    yield from _with_errors(
        "r_prior", r[r > 0], lambda x: {"mean": x.mean(), "cv": x.std() / x.mean()}
    )
    if np.ptp(steepness) > 1e-9 and _skew(steepness) > _LEAST_SKEW:
        yield from _with_errors("steepness_gamma", steepness, _shifted_gamma)


def _spread(x: FloatArray) -> dict[str, float]:
    lower, median, upper = np.quantile(x, [0.025, 0.5, 0.975])
    return {"mean": x.mean(), "sd": x.std(), "median": median, "lower": lower, "upper": upper}


def _skew(x: FloatArray) -> float:
    score = (x - x.mean()) / x.std()
    return float(np.mean(score * score * score))


def _shifted_gamma(x: FloatArray) -> dict[str, float]:
    """The three-parameter gamma with the mean, variance and skewness of `x`."""
    shape = 4 / _skew(x) ** 2
    scale = x.std() / shape**0.5
    return {"location": x.mean() - shape * scale, "scale": scale, "shape": shape}


def _with_errors(
    quantity: str,
    x: FloatArray,
    statistics: Callable[[FloatArray], dict[str, float]],
    unit: str = "",
) -> Iterator[Result]:
    """The errors are by the jackknife over blocks of draws, which also holds for quantiles."""
    block = np.arange(x.size) % _BLOCKS
    without = [statistics(x[block != left_out]) for left_out in range(_BLOCKS)]
    for name, value in statistics(x).items():
        error = np.std([values[name] for values in without]) * (_BLOCKS - 1) ** 0.5
        yield Result(quantity, float(value), name, unit=unit, mc_error=float(error))
