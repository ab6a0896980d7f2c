"""A model as arrays. Every switch is data here, so that scenarios share one compilation."""

from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, LogUniform, Normal, Prior, Uniform
from shark_calc.models.catch_free.dynamics import Schedules
from shark_calc.models.catch_free.model import CatchFreeModel, Series

_ROW_BLOCK = 32  # padding to a multiple of this lets runs differ by a few observations


class Fishing(NamedTuple):
    """How coefficients and innovations become each fleet's F."""

    selectivity: FloatArray  # [fleet, age]
    historic_effort: FloatArray  # [fleet, year], 0 in modern years
    modern_effort: FloatArray  # [fleet, year], 0 in historic years
    continues: FloatArray  # [fleet], 1 where modern F scales the last historic F
    last_historic_effort: FloatArray  # [fleet]
    persistence: FloatArray  # [modern year, year], a deviation per unit of earlier innovation


class CatchFreeObservations(NamedTuple):
    """One row for each index value, then each relative biomass, then padding.

    A row's log variance is `known_variance` + `multiplier` x (its `group`'s SD)^2.
    """

    log_value: FloatArray
    fitted: FloatArray
    timing: FloatArray
    known_variance: FloatArray
    multiplier: FloatArray
    year: FloatArray  # [row, year], one-hot
    vulnerability: FloatArray  # [row, age]
    series: FloatArray  # [row, series], one-hot; all 0 where catchability is 1
    group: FloatArray  # [row, series], one-hot


class Penalties(NamedTuple):
    """Priors of pup survival and the coefficients, as quadratics in x or in ln x."""

    logarithmic: FloatArray
    centre: FloatArray
    precision: FloatArray


class CatchFreeDesign(NamedTuple):
    stock: Schedules
    fishing: Fishing
    observations: CatchFreeObservations
    penalties: Penalties


def design(model: CatchFreeModel) -> CatchFreeDesign:
    penalties = Penalties(*np.transpose([_penalty(prior) for prior in priors(model)]))
    return CatchFreeDesign(model.stock, _fishing(model), _observations(model), penalties)


def priors(model: CatchFreeModel) -> list[Prior]:
    """In the order of the parameters: pup survival, historic coefficients, modern ones."""
    historic = [fleet.historic_prior for fleet in model.fleets]
    return [model.pup_survival, *historic, *(fleet.modern_prior for fleet in model.fleets)]


def _penalty(prior: Prior) -> tuple[float, float, float]:
    match prior:
        case Lognormal():
            return 1.0, prior.log_mean, prior.log_sd**-2
        case Normal():
            return 0.0, prior.mean, prior.sd**-2
        case Uniform() | LogUniform():
            return float(isinstance(prior, LogUniform)), 0.0, 0.0
    raise AnalysisError(
        f"The catch-free model cannot use the prior {prior}. "
        "Give a lognormal, normal, uniform or log-uniform one."
    )


def _fishing(model: CatchFreeModel) -> Fishing:
    effort = np.array([fleet.effort for fleet in model.fleets], float)
    modern = model.years >= model.modern_year
    lag = model.years - model.years[modern, None]
    return Fishing(
        selectivity=np.array([fleet.selectivity for fleet in model.fleets], float),
        historic_effort=effort * ~modern,
        modern_effort=effort * modern,
        continues=np.array([fleet.continues_historic for fleet in model.fleets], float),
        last_historic_effort=effort[:, model.historic_years - 1],
        persistence=model.deviation_variance**0.5 * (lag >= 0) * model.autocorrelation ** abs(lag),
    )


def _observations(model: CatchFreeModel) -> CatchFreeObservations:
    count = sum(len(series.years) for series in model.series) + len(model.relative_biomass)
    size = -(-count // _ROW_BLOCK) * _ROW_BLOCK
    stock = model.stock
    rows = CatchFreeObservations(
        log_value=np.zeros(size),
        fitted=np.zeros(size),
        timing=np.zeros(size),
        known_variance=np.ones(size),
        multiplier=np.zeros(size),
        year=np.tile(1.0 * (model.years == model.first_year), (size, 1)),
        vulnerability=np.tile(stock.weight / (stock.weight @ stock.unfished), (size, 1)),
        series=np.zeros((size, len(model.series))),
        group=np.zeros((size, len(model.series))),
    )
    start = 0
    for number, series in enumerate(model.series):
        at = slice(start, start + len(series.years))
        start = at.stop
        rows.log_value[at] = np.log(series.index)
        rows.fitted[at] = series.years <= model.last_year - model.peel
        rows.timing[at] = series.timing
        rows.known_variance[at], rows.multiplier[at] = _variance_terms(model, series)
        rows.year[at] = series.years[:, None] == model.years
        rows.vulnerability[at] = series.selectivity * (stock.weight if series.in_weight else 1)
        rows.series[at, number] = 1
        rows.group[at, 0 if model.weighting == "equal" else number] = 1
    for row, belief in enumerate(model.relative_biomass, start):
        rows.log_value[row] = np.log(belief.value)
        rows.fitted[row] = belief.year <= model.last_year - model.peel
        rows.year[row] = belief.year == model.years
        rows.known_variance[row] = np.log1p((belief.cv or 0) ** 2)
        rows.multiplier[row] = rows.group[row, 0] = belief.cv is None
    return rows


def _variance_terms(
    model: CatchFreeModel, series: Series
) -> tuple[FloatArray | float, FloatArray | float]:
    if model.weighting == "equal":
        return 0.0, 1.0
    missing = np.isnan(series.cv)
    if missing.any() and (model.weighting != "additive" or not missing.all()):
        raise AnalysisError(
            f"The index {series.name} has no CV in {series.years[missing][0]}. "
            "Give a CV for each of its values, or set the catch-free model's weighting to equal."
        )
    sampling = np.log1p(np.nan_to_num(series.cv) ** 2)
    if model.weighting == "scaled":
        return 0.0, sampling
    return sampling, float(model.weighting == "additive")
