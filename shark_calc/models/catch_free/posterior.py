"""The posterior density of the catch-free model, on NumPy or JAX arrays."""

from typing import NamedTuple

from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.models.catch_free.design import CatchFreeDesign, Fishing, Penalties
from shark_calc.models.catch_free.dynamics import numbers_at_age
from shark_calc.models.catch_free.parameters import CatchFreeParameters, unpack

_TINY = 1e-300  # keeps logarithms finite at the absurd F that a search may try


class CatchFreeHistory(NamedTuple):
    fleet_f: Numeric  # [..., fleet, year]
    fishing: Numeric  # [..., year, age]
    numbers: Numeric  # [..., year, age]


class IndexFit(NamedTuple):
    log_predicted: Numeric  # [..., row]
    variance: Numeric  # [..., row]
    q_precision: Numeric  # [..., series], of log catchability


def fleet_f(parameters: CatchFreeParameters, fishing: Fishing) -> Numeric:
    """Apical F [..., fleet, year]: p1 x effort, then p2 x effort x exp(AR(1) deviation)."""
    xp = namespace(parameters.innovations)
    last_historic = parameters.historic * fishing.last_historic_effort
    modern = parameters.modern * xp.where(fishing.continues > 0, last_historic, 1.0)
    deviations = parameters.innovations @ fishing.persistence
    historic_f = parameters.historic[..., None] * fishing.historic_effort
    return historic_f + modern[..., None] * fishing.modern_effort * xp.exp(deviations)


def history(parameters: CatchFreeParameters, design: CatchFreeDesign) -> CatchFreeHistory:
    stock = design.stock
    by_fleet = fleet_f(parameters, design.fishing)
    at_age = by_fleet.swapaxes(-1, -2) @ design.fishing.selectivity
    total = stock.mortality + at_age
    numbers = numbers_at_age(stock, parameters.pup_survival, total, stock.unfished)
    return CatchFreeHistory(by_fleet, at_age, numbers)


def index_fit(
    parameters: CatchFreeParameters, past: CatchFreeHistory, design: CatchFreeDesign
) -> IndexFit:
    """Predictions q sum(v N exp(-t Z)), with each ln q at its precision-weighted optimum."""
    xp, rows = namespace(past.numbers), design.observations
    total = design.stock.mortality + rows.year @ past.fishing
    present = rows.year @ past.numbers * xp.exp(-rows.timing[:, None] * total)
    log_abundance = xp.log((present * rows.vulnerability).sum(axis=-1) + _TINY)
    variance = rows.known_variance + rows.multiplier * xp.exp(2 * parameters.log_sd @ rows.group.T)
    precision = rows.fitted / variance
    q_precision = precision @ rows.series
    q_precision = xp.where(q_precision > 0, q_precision, 1.0)
    log_q = (precision * (rows.log_value - log_abundance)) @ rows.series / q_precision
    return IndexFit(log_abundance + log_q @ rows.series.T, variance, q_precision)


def prior_penalty(position: Numeric, penalties: Penalties) -> Numeric:
    """Minus the log prior, taken over ln x where it is lognormal: it then peaks at its median."""
    xp = namespace(position)
    values = position[: len(penalties.centre)]
    scaled = xp.where(penalties.logarithmic > 0, xp.log(values + _TINY), values)
    return 0.5 * (penalties.precision * (scaled - penalties.centre) ** 2).sum()


def misfit(fit: IndexFit, design: CatchFreeDesign) -> Numeric:
    """Minus twice each row's log likelihood, less a constant."""
    residuals = design.observations.log_value - fit.log_predicted
    return namespace(fit.variance).log(fit.variance) + residuals**2 / fit.variance


def evaluate(
    position: Numeric, design: CatchFreeDesign
) -> tuple[Numeric, CatchFreeHistory, IndexFit]:
    """The objective (minus the log posterior, less constants), and what it was computed from."""
    parameters = unpack(position, design)
    past = history(parameters, design)
    fit = index_fit(parameters, past, design)
    value = 0.5 * (
        design.observations.fitted @ misfit(fit, design) + (parameters.innovations**2).sum()
    )
    return value + prior_penalty(position, design.penalties), past, fit
