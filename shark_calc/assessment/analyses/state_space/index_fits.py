"""What a state-space fit predicts for each index."""

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.production.stock import ProductionInputs
from shark_calc.assessment.fit_tables import INDEX_FIT_COLUMNS, evenly_spaced, likelihood_series
from shark_calc.models.production.state_space.posterior import StateSpacePosterior

PREDICTED_DRAWS = 200


def fit_frame(
    posterior: StateSpacePosterior, stock: ProductionInputs, names: list[str]
) -> pd.DataFrame:
    """Each index value beside the geometric mean of its predictions and their residual SD."""
    parts = []
    for series, name in enumerate(names):
        if not posterior.data.fitted[series].any():
            continue  # A peel has removed it, so it has no catchability.
        rows = stock.indices[stock.indices["series"] == name]
        mean, variance = (x[:, rows["position"]] for x in posterior.expected_index(series))
        parts.append(
            rows.assign(
                observed=rows["index"],
                predicted=np.exp(mean.mean(axis=0)),
                log_sd=np.sqrt(np.median(variance, axis=0)),
            )
        )
    fit = pd.concat(parts, ignore_index=True)
    return fit[INDEX_FIT_COLUMNS]


def predictions_frame(
    posterior: StateSpacePosterior, stock: ProductionInputs, names: list[str]
) -> pd.DataFrame:
    """The median and log SD of each index value, under evenly spaced draws."""
    chosen = evenly_spaced(len(posterior.log_scale), PREDICTED_DRAWS)
    parts = []
    for series, name in enumerate(names):
        at = np.flatnonzero(posterior.data.fitted[series])
        mean, variance = (x[np.ix_(chosen, at)].ravel() for x in posterior.expected_index(series))
        columns = {
            "draw": np.repeat(np.arange(len(chosen)), len(at)),
            "year": np.tile(stock.years[at], len(chosen)),
            "series": name,
            "predicted": np.exp(mean),
            "log_sd": np.sqrt(variance),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def likelihood(posterior: StateSpacePosterior, names: list[str], prior: FloatArray) -> pd.Series:
    """`prior` is minus the log prior of each draw."""
    data, indices = posterior.data, {}
    for series, name in enumerate(names):
        if (at := np.flatnonzero(data.fitted[series])).size:
            mean, variance = (x[:, at] for x in posterior.expected_index(series))
            indices[name] = _normal_misfit(data.log_index[series, at] - mean, variance)
    process = _normal_misfit(posterior.process_errors(), posterior.theta.process_variance)
    return likelihood_series(indices, {"Process errors": process, "Priors": prior})


def _normal_misfit(errors: FloatArray, variance: FloatArray) -> FloatArray:
    return np.asarray(0.5 * (errors**2 / variance + np.log(variance)).sum(axis=1))
