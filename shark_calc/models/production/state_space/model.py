"""The state-space model's equations, for NumPy or JAX arrays.

With x = ln(B/K) at the start of each year (Meyer and Millar 1999):

    x(1)   = ln(initial depletion) + e(1)
    x(t+1) = ln(P + production(P) - C/K) + e(t+1),    e ~ N(0, process variance)
    ln I   = ln(q K) + x(t) + o(t),                   o ~ N(0, observation variance)

Each function takes one draw, or many on a leading axis.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.inference.priors import Lognormal, Prior
from shark_calc.models.production.dynamics import ProductionCurve

DEPLETION_FLOOR = 0.001
"""The least expected depletion, which keeps its logarithm finite when a catch is too large."""

Catchability = Literal["estimated", "uniform", "analytic"]

_FIXED_LOG_SD = 1e-8  # a fixed parameter is sampled with no room to move: one layout serves all


@dataclass(frozen=True, kw_only=True)
class StateSpaceModel:
    """Priors and structure. A number in place of a prior fixes that parameter.

    ``unknown_catch`` is the catch in years that have no record, if there are any.
    """

    k: Prior | float
    r: Prior | float
    initial_depletion: Prior | float
    process_variance: Prior | float
    observation_variance: Prior | float
    unknown_catch: Prior | float = 1.0
    curve: ProductionCurve = field(default_factory=ProductionCurve)
    catchability: Catchability = "estimated"
    variance_per_series: bool = True

    def priors(self, series: int) -> list[Prior]:
        """One prior for each sampled value, in the order of ``Parameters``."""
        given = [getattr(self, name) for name in StateSpaceParameters._fields]
        given += given[-1:] * (series - 1) * self.variance_per_series
        return [
            p if isinstance(p, Prior) else Lognormal.from_median(p, _FIXED_LOG_SD) for p in given
        ]


class StateSpaceParameters(NamedTuple):
    """Each has a last axis of length 1, but for observation variances that differ by series."""

    k: Numeric
    r: Numeric
    initial_depletion: Numeric
    unknown_catch: Numeric
    process_variance: Numeric
    observation_variance: Numeric

    @classmethod
    def split(cls, values: Numeric) -> "StateSpaceParameters":
        """Name the entries on the last axis of ``values``."""
        return cls(*namespace(values).split(values, [*range(1, len(cls._fields))], axis=-1))


class StateSpaceObservations(NamedTuple):
    """The data as the equations read them: by year, or by [series, year] with no NaN.

    An observation's variance is ``known_variance`` + ``variance_share`` x the estimated variance.
    """

    catch: Numeric
    catch_is_unknown: Numeric
    log_index: Numeric
    fitted: Numeric
    known_variance: Numeric
    variance_share: Numeric
    informed: Numeric  # False after the last year with a fitted index value


def annual_catch(theta: StateSpaceParameters, data: StateSpaceObservations) -> Numeric:
    """The recorded catch, with the estimate in years that have no record."""
    return data.catch + data.catch_is_unknown * theta.unknown_catch


def expected_next(
    curve: ProductionCurve, theta: StateSpaceParameters, x: Numeric, catch: Numeric
) -> Numeric:
    """ln depletion a year after ``x``, before process error."""
    xp = namespace(x, theta.r)
    return xp.log(xp.maximum(curve.step(xp.exp(x), theta.r, catch / theta.k), DEPLETION_FLOOR))


def process_errors(
    curve: ProductionCurve, theta: StateSpaceParameters, x: Numeric, data: StateSpaceObservations
) -> Numeric:
    """The errors e(t) that the states imply.

    States after the last index value say nothing about the parameters. They follow a harmless
    random walk here, and are simulated from the true dynamics once sampling is done.
    """
    xp = namespace(x, theta.r)
    earlier = x[..., :-1]
    expected = expected_next(curve, theta, earlier, annual_catch(theta, data)[..., :-1])
    expected = xp.where(data.informed[1:], expected, earlier)
    return x - xp.concatenate([xp.log(theta.initial_depletion), expected], axis=-1)


def simulate_states(
    curve: ProductionCurve,
    theta: StateSpaceParameters,
    x: Numeric,
    data: StateSpaceObservations,
    noise: Numeric,
) -> Numeric:
    """Extend [draw, year] states by one year for each column of standard normal ``noise``."""
    xp = namespace(x)
    catch, errors = annual_catch(theta, data), noise * xp.sqrt(theta.process_variance)
    states = [x]
    for year, error in enumerate(errors.T, start=x.shape[1] - 1):
        expected = expected_next(curve, theta, states[-1][:, -1:], catch[..., year, None])
        states.append(expected + error[:, None])
    return xp.concatenate(states, axis=1)


def observation_variances(theta: StateSpaceParameters, data: StateSpaceObservations) -> Numeric:
    """The variance of each ln index value, by [series, year]."""
    return data.known_variance + data.variance_share * theta.observation_variance[..., None]


def total_weight(weights: Numeric) -> Numeric:
    """Each series' summed precision; 1 for a series that a peel has left with no values."""
    total = weights.sum(axis=-1)
    return total + (total == 0)


def best_scale(x: Numeric, weights: Numeric, data: StateSpaceObservations) -> Numeric:
    """Each series' maximum-likelihood ln(qK): the precision-weighted mean of ln I - x."""
    gaps = data.log_index - x[..., None, :]
    return (weights * gaps).sum(axis=-1) / total_weight(weights)


def log_joint(
    curve: ProductionCurve,
    theta: StateSpaceParameters,
    x: Numeric,
    data: StateSpaceObservations,
    q_terms: Numeric,
) -> Numeric:
    """ln p(states, indices | parameters) for one draw, up to a constant.

    The likelihood is taken at the maximum-likelihood q. Integrating ln q out under a flat prior
    multiplies it by (sum of weights)^(-1/2). A prior flat in q multiplies it again by q, taken
    at its estimate so that the posterior stays proper. ``q_terms`` switches the two factors on.
    """
    xp = namespace(x)
    errors = process_errors(curve, theta, x, data)
    deviance = (errors**2 / theta.process_variance + xp.log(theta.process_variance)).sum()
    variances = observation_variances(theta, data)
    weights = data.fitted / variances
    scale = best_scale(x, weights, data)
    residuals = data.log_index - x - scale[:, None]
    deviance += (weights * residuals**2 + data.fitted * xp.log(variances)).sum()
    log_q = (scale - xp.log(theta.k)) * data.fitted.max(axis=-1)
    deviance += (q_terms[0] * xp.log(total_weight(weights)) - 2 * q_terms[1] * log_q).sum()
    return -0.5 * deviance


def catchability_terms(catchability: Catchability) -> tuple[float, float]:
    """Whether q is integrated out, and whether its prior is flat in q rather than in ln q."""
    return float(catchability != "analytic"), float(catchability == "uniform")
