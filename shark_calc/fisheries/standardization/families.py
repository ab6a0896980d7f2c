"""The three error distributions, each with its canonical link.

With a canonical link, the likelihood depends on a group of like sets only through their sums.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from scipy.special import expit, gammaln, xlogy

from shark_calc.arrays import FloatArray

_LARGEST_LOGIT = 700  # Beyond it the odds overflow, and slower formulas are needed.


class Family(ABC):
    """A set's `response` has mean exposure × μ and variance dispersion × exposure × V(μ)."""

    name: ClassVar[str]

    @abstractmethod
    def link(self, mean: float) -> float:
        """The linear predictor η of a mean μ."""

    @abstractmethod
    def moments(self, predictor: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The cumulant b(η) and its two derivatives, which are μ and V(μ)."""

    @abstractmethod
    def saturated(self, response: FloatArray, exposure: FloatArray) -> FloatArray:
        """Each set's greatest possible response × η - exposure × b(η)."""

    @abstractmethod
    def log_likelihood(self, deviance: float, response: FloatArray) -> float:
        """The log likelihood, with its constants, of a fit that has this deviance."""


class BinomialFamily(Family):
    """Whether a set caught anything."""

    name = "binomial"

    def link(self, mean: float) -> float:
        return math.log(mean / (1 - mean)) if 0 < mean < 1 else 0.0

    def moments(self, predictor: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        if np.abs(predictor).max(initial=0) > _LARGEST_LOGIT:
            present, absent = expit(predictor), expit(-predictor)
            return (
                np.logaddexp(0, predictor),
                present,
                np.maximum(present * absent, np.finfo(float).tiny),
            )
        odds = np.exp(predictor)
        absent = 1 / (1 + odds)
        present = odds * absent
        return -np.log(absent), present, present * absent

    def saturated(self, response: FloatArray, exposure: FloatArray) -> FloatArray:
        return np.zeros_like(response)

    def log_likelihood(self, deviance: float, response: FloatArray) -> float:
        return -deviance / 2


class LognormalFamily(Family):
    """The log catch rate of a positive set."""

    name = "lognormal"

    def link(self, mean: float) -> float:
        return mean

    def moments(self, predictor: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        return predictor**2 / 2, predictor, np.ones_like(predictor)

    def saturated(self, response: FloatArray, exposure: FloatArray) -> FloatArray:
        return response**2 / 2

    def log_likelihood(self, deviance: float, response: FloatArray) -> float:
        count = len(response)
        return float(-count / 2 - xlogy(count / 2, 2 * math.pi * deviance / count))


class PoissonFamily(Family):
    """The catch of a positive set, with its effort as the exposure."""

    name = "poisson"

    def link(self, mean: float) -> float:
        return math.log(mean)

    def moments(self, predictor: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        mean = np.exp(predictor)
        return mean, mean, mean

    def saturated(self, response: FloatArray, exposure: FloatArray) -> FloatArray:
        return xlogy(response, response / exposure) - response

    def log_likelihood(self, deviance: float, response: FloatArray) -> float:
        best = xlogy(response, response) - response - gammaln(response + 1)
        return float(best.sum() - deviance / 2)


BINOMIAL, LOGNORMAL, POISSON = BinomialFamily(), LognormalFamily(), PoissonFamily()
