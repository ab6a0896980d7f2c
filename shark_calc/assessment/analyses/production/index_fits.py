"""What equally weighted draws of the model predict for each index value."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.production.stock import ProductionInputs
from shark_calc.assessment.fit_tables import INDEX_FIT_COLUMNS, likelihood_series
from shark_calc.assessment.used_priors import negative_log_prior
from shark_calc.inference.sir import Parameters
from shark_calc.models.production.observation_error import ObservationErrorModel

PREDICTED_DRAWS = 200


def fit_frame(
    model: ObservationErrorModel, stock: ProductionInputs, draws: Parameters
) -> pd.DataFrame:
    """Each index value beside the geometric mean of its predictions and their residual SD."""
    parts = []
    for rows, log_predicted, sd in _by_series(model, stock, draws):
        variance = (sd**2).mean(axis=1)
        log_sd = np.full(len(rows), np.sqrt(variance.mean()))
        log_sd[rows["fitted"]] = np.sqrt(variance)
        predicted = np.exp(log_predicted.mean(axis=1))
        parts.append(rows.assign(observed=rows["index"], predicted=predicted, log_sd=log_sd))
    fit = pd.concat(parts, ignore_index=True)
    return fit[INDEX_FIT_COLUMNS]


def predictions_frame(
    model: ObservationErrorModel, stock: ProductionInputs, draws: Parameters
) -> pd.DataFrame:
    """The prediction and log SD of each fitted value in the first few draws."""
    few = {name: values[:PREDICTED_DRAWS] for name, values in draws.items()}
    parts = []
    for rows, log_predicted, sd in _by_series(model, stock, few):
        fitted = rows["fitted"].to_numpy()
        points, size = sd.shape
        columns = {
            "draw": np.tile(np.arange(size), points),
            "year": np.repeat(rows["year"].to_numpy()[fitted], size),
            "series": rows["series"].iloc[0],
            "predicted": np.exp(log_predicted[fitted]).ravel(),
            "log_sd": sd.ravel(),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def likelihood(model: ObservationErrorModel, draws: Parameters) -> pd.Series:
    log_depletion = np.log(model.indexed(model.depletion(draws)))
    by_series = model.indices.misfit_by_series(log_depletion)
    return likelihood_series(by_series, {"Priors": negative_log_prior(model.priors, draws)})


def _by_series(
    model: ObservationErrorModel, stock: ProductionInputs, draws: Parameters
) -> Iterator[tuple[pd.DataFrame, FloatArray, FloatArray]]:
    """A series' rows, their log predictions [row, draw] and the SDs of those that are fitted."""
    log_depletion = np.log(model.indexed(model.depletion(draws)))
    for name, (log_q, sd) in model.indices.catchability_and_sd(log_depletion).items():
        rows = stock.indices[stock.indices["series"] == name]
        yield rows, log_q + log_depletion[rows["position"]], sd
