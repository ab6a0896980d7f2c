"""Prior distributions, each truncated to its bounds and normalized within them.

``log_density``, ``constrain`` and ``log_jacobian`` take NumPy or JAX arrays. Sampling and
quantiles are NumPy only.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.namespace import Numeric, namespace

_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


def log_sd_from_cv(cv: Numeric) -> Numeric:
    """The SD of the logarithm of a lognormal variable, s = sqrt(ln(1 + CV^2))."""
    xp = namespace(cv)
    return xp.sqrt(xp.log1p(cv**2))


@dataclass(frozen=True, kw_only=True)
class Prior(ABC):
    """A continuous distribution restricted to ``lower`` <= x <= ``upper``.

    A subclass gives the distribution before truncation. Priors are hashable, so they can be
    static arguments of a compiled function.
    """

    lower: float
    upper: float

    def __post_init__(self) -> None:
        if not (self.lower < self.upper and 1e-12 < self._mass < math.inf):
            raise AnalysisError(
                f"The prior {self} has no probability between its bounds. "
                "Check its spread, and that the bounds enclose its centre in the same unit."
            )

    @abstractmethod
    def _log_pdf(self, x: Numeric) -> Numeric: ...

    @abstractmethod
    def _cdf(self, x: Numeric) -> Numeric: ...

    @abstractmethod
    def _inverse_cdf(self, p: Numeric) -> Numeric: ...

    @cached_property
    def _mass(self) -> float:
        with np.errstate(all="ignore"):
            return float(self._cdf(np.float64(self.upper)) - self._mass_below)

    @cached_property
    def _mass_below(self) -> float:
        with np.errstate(all="ignore"):
            return float(self._cdf(np.float64(self.lower)))

    @cached_property
    def median(self) -> float:
        """The median after truncation."""
        return float(self.quantile(0.5))

    def log_density(self, x: Numeric) -> Numeric:
        """The log density of x itself (not of its logarithm); minus infinity out of bounds."""
        xp = namespace(x)
        inside = (x >= self.lower) & (x <= self.upper) & ((x != 0) | self._includes_zero)
        # Evaluating the median in place of excluded values keeps NaN out of gradients.
        log_pdf = self._log_pdf(xp.where(inside, x, self.median))
        return xp.where(inside, log_pdf - math.log(self._mass), -math.inf)

    @property
    def _includes_zero(self) -> bool:
        return False

    def cdf(self, x: ArrayLike) -> FloatArray:
        """The probability of a value at or below x."""
        with np.errstate(divide="ignore"):
            below = self._cdf(np.clip(np.asarray(x, float), self.lower, self.upper))
        return np.asarray((below - self._mass_below) / self._mass)

    def quantile(self, p: ArrayLike) -> FloatArray:
        """The value that has probability p at or below it."""
        with np.errstate(divide="ignore", over="ignore"):
            x = self._inverse_cdf(self._mass_below + np.asarray(p, float) * self._mass)
        return np.asarray(np.clip(x, self.lower, self.upper))

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        """Independent draws, by inversion."""
        return self.quantile(rng.random(size))

    def constrain(self, u: Numeric) -> Numeric:
        """Map the real line onto the bounds, for optimizers and gradient-based samplers.

        The map works on ln x where x is strictly positive, so that bounds which span orders of
        magnitude stay well scaled.
        """
        xp = namespace(u)
        y = self._bounded(u)[0]
        # Rounding in exp must not carry a value past its bound.
        return xp.clip(xp.exp(y), self.lower, self.upper) if self._log_scale else y

    def log_jacobian(self, u: Numeric) -> Numeric:
        """ln |d constrain(u) / du|: add it to ``log_density`` to get the density of u."""
        y, log_slope = self._bounded(u)
        return log_slope + y if self._log_scale else log_slope

    def unconstrain(self, x: ArrayLike) -> FloatArray:
        """The inverse of ``constrain``."""
        y = np.log(x) if self._log_scale else np.asarray(x, float)
        low, high = self._working_bounds
        if math.isinf(low):
            return np.asarray(y if math.isinf(high) else -np.log(high - y))
        return np.asarray(np.log(y - low) - (0 if math.isinf(high) else np.log(high - y)))

    @property
    def _log_scale(self) -> bool:
        return self.lower >= 0 and not self._includes_zero

    @property
    def _working_bounds(self) -> tuple[float, float]:
        if not self._log_scale:
            return self.lower, self.upper
        return math.log(self.lower) if self.lower else -math.inf, math.log(self.upper)

    def _bounded(self, u: Numeric) -> tuple[Numeric, Numeric]:
        xp = namespace(u)
        low, high = self._working_bounds
        if math.isinf(low):
            return (u, xp.zeros_like(u)) if math.isinf(high) else (high - xp.exp(-u), -u)
        if math.isinf(high):
            return low + xp.exp(u), u
        log_share = -xp.logaddexp(0.0, -u)
        return low + (high - low) * xp.exp(log_share), math.log(high - low) + 2 * log_share - u


@dataclass(frozen=True, kw_only=True)
class Uniform(Prior):
    """Constant density between the bounds."""

    @property
    def _includes_zero(self) -> bool:
        return self.lower <= 0 <= self.upper

    def _log_pdf(self, x: Numeric) -> Numeric:
        return namespace(x).zeros_like(x)

    def _cdf(self, x: Numeric) -> Numeric:
        return x

    def _inverse_cdf(self, p: Numeric) -> Numeric:
        return p


@dataclass(frozen=True, kw_only=True)
class LogUniform(Prior):
    """Uniform on ln x: the density is proportional to 1/x."""

    def _log_pdf(self, x: Numeric) -> Numeric:
        return -namespace(x).log(x)

    def _cdf(self, x: Numeric) -> Numeric:
        return np.log(x)

    def _inverse_cdf(self, p: Numeric) -> Numeric:
        return np.exp(p)


@dataclass(frozen=True, kw_only=True)
class Normal(Prior):
    """Normal, with the mean and SD that it has before truncation."""

    mean: float
    sd: float
    lower: float = -math.inf
    upper: float = math.inf

    @property
    def _includes_zero(self) -> bool:
        return self.lower <= 0 <= self.upper

    def _log_pdf(self, x: Numeric) -> Numeric:
        return -0.5 * ((x - self.mean) / self.sd) ** 2 - math.log(self.sd) - _LOG_ROOT_TWO_PI

    def _cdf(self, x: Numeric) -> Numeric:
        return special.ndtr((x - self.mean) / self.sd)

    def _inverse_cdf(self, p: Numeric) -> Numeric:
        return self.mean + self.sd * special.ndtri(p)


@dataclass(frozen=True, kw_only=True)
class Lognormal(Prior):
    """ln x is normal with mean ``log_mean`` and SD ``log_sd``, before truncation."""

    log_mean: float
    log_sd: float
    lower: float = 0.0
    upper: float = math.inf

    @classmethod
    def from_median(
        cls, median: float, log_sd: float, lower: float = 0.0, upper: float = math.inf
    ) -> Self:
        """The lognormal with this median. ``log_sd_from_cv`` converts a CV."""
        return cls(log_mean=math.log(median), log_sd=float(log_sd), lower=lower, upper=upper)

    @classmethod
    def from_mean(
        cls, mean: float, log_sd: float, lower: float = 0.0, upper: float = math.inf
    ) -> Self:
        """The lognormal with this mean, whose median is mean exp(-s^2 / 2)."""
        return cls.from_median(mean * math.exp(-0.5 * log_sd**2), log_sd, lower, upper)

    def _log_pdf(self, x: Numeric) -> Numeric:
        log_x = namespace(x).log(x)
        score = (log_x - self.log_mean) / self.log_sd
        return -0.5 * score**2 - log_x - math.log(self.log_sd) - _LOG_ROOT_TWO_PI

    def _cdf(self, x: Numeric) -> Numeric:
        return special.ndtr((np.log(x) - self.log_mean) / self.log_sd)

    def _inverse_cdf(self, p: Numeric) -> Numeric:
        return np.exp(self.log_mean + self.log_sd * special.ndtri(p))


@dataclass(frozen=True, kw_only=True)
class InverseGamma(Prior):
    """1/x is gamma with this ``shape`` and with rate ``scale``: the usual prior of a variance."""

    shape: float
    scale: float
    lower: float = 0.0
    upper: float = math.inf

    def _log_pdf(self, x: Numeric) -> Numeric:
        constant = self.shape * math.log(self.scale) - math.lgamma(self.shape)
        return constant - (self.shape + 1) * namespace(x).log(x) - self.scale / x

    def _cdf(self, x: Numeric) -> Numeric:
        return special.gammaincc(self.shape, self.scale / x)

    def _inverse_cdf(self, p: Numeric) -> Numeric:
        return self.scale / special.gammainccinv(self.shape, p)
