"""The priors of several positive parameters as arrays, so that compiled code takes them as data.

A scenario that changes a prior then reuses the compiled sampler. On y = ln x, every family in
``priors`` is a special case of one log density:

    power y - ((y - log_mean) / log_sd)^2 / 2 - ((x - mean) / sd)^2 / 2 - scale / x
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import priors
from shark_calc.inference.namespace import Numeric, namespace

_LOG_LIMIT = 100.0  # stands in for the logarithm of a bound at zero or infinity


class PriorVector(NamedTuple):
    """A free coordinate u equals ln x, but bends within ``rounding`` of a bound to stay inside."""

    log_lower: Numeric
    log_upper: Numeric
    rounding: Numeric
    power: Numeric = 0.0
    log_mean: Numeric = 0.0
    log_sd: Numeric = np.inf
    mean: Numeric = 0.0
    sd: Numeric = np.inf
    scale: Numeric = 0.0

    def constrain(self, u: Numeric) -> tuple[Numeric, Numeric]:
        """The parameters at ``u``, and the log prior density of ``u`` up to a constant."""
        xp = namespace(u)
        below, above = (
            xp.logaddexp(0.0, excess / self.rounding)
            for excess in (self.log_lower - u, u - self.log_upper)
        )
        y = u + self.rounding * (below - above)
        x = xp.exp(y)
        squares = ((y - self.log_mean) / self.log_sd) ** 2 + ((x - self.mean) / self.sd) ** 2
        # The slope dy/du is proportional to exp(-below - above).
        return x, (self.power * y - squares / 2 - self.scale / x - below - above).sum(axis=-1)

    def unconstrain(self, x: FloatArray) -> FloatArray:
        """The inverse of ``constrain``, for values strictly inside their bounds."""
        y = np.log(x)
        below, above = (
            np.log(-np.expm1(np.minimum(excess / self.rounding, -1e-6)))
            for excess in (self.log_lower - y, y - self.log_upper)
        )
        return y + self.rounding * (below - above)


def stack_priors(each: Sequence[priors.Prior], rounding: FloatArray) -> PriorVector:
    """Combine priors, each cut off at zero. ``rounding`` is best near the posterior SD of ln x."""
    rows = []
    for prior, width in zip(each, rounding, strict=True):
        bounds = np.log(np.clip([prior.lower, prior.upper], *np.exp([-_LOG_LIMIT, _LOG_LIMIT])))
        rows.append(PriorVector(bounds[0], bounds[1], width, **_terms(prior)))
    return PriorVector(*np.array(rows, dtype=float).T)


def _terms(prior: priors.Prior) -> dict[str, float]:
    match prior:
        case priors.LogUniform():
            return {}
        case priors.Uniform():
            return {"power": 1.0}
        case priors.Normal():
            return {"power": 1.0, "mean": prior.mean, "sd": prior.sd}
        case priors.Lognormal():
            return {"log_mean": prior.log_mean, "log_sd": prior.log_sd}
        case priors.InverseGamma():
            return {"power": -prior.shape, "scale": prior.scale}
    raise TypeError(f"{type(prior).__name__} priors have no array form.")
