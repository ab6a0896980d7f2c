"""Restricted maximum likelihood for a linear mixed model, from its cross-products alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shark_calc.arrays import FloatArray
from shark_calc.fisheries.standardization.normal_equations import NormalEquations

_SMALLEST_DISPERSION = 1e-12  # Every positive set can hold the same catch rate.
_LARGEST_LOG_RATIO = 18.0


@dataclass(frozen=True)
class RandomResponse:
    """How a fit responds to the true random effects u.

    `scores` are `precision` × u plus noise, and the fixed coefficients err by `loadings` × u.
    """

    scores: FloatArray
    precision: FloatArray | sparse.csr_array
    loadings: FloatArray


class LinearMixedModel:
    """z = Xβ + Zu + e, given [X Z]'W[X Z] as `gram`, [X Z]'Wz as `right` and z'Wz as `squares`.

    `sizes` count each random term's columns. A ratio is a term's variance over the dispersion.
    """

    def __init__(
        self,
        gram: FloatArray,
        right: FloatArray,
        squares: float,
        sizes: Sequence[int],
        sets: int,
        estimate_dispersion: bool,
    ) -> None:
        self._gram, self._right, self._estimate_dispersion = gram, right, estimate_dispersion
        self._term_of = np.repeat(np.arange(len(sizes)), sizes).astype(int)
        self._width = width = len(right) - sum(sizes)
        fixed, cross = NormalEquations(gram[:width, :width]), gram[:width, width:]
        # The random columns and the response, with the fixed effects projected out.
        self._zz = gram[width:, width:] - cross.T @ fixed.solve(cross)
        self._zy = right[width:] - cross.T @ fixed.solve(right[:width])
        self._yy = squares - right[:width] @ fixed.solve(right[:width])
        self._fixed_log_determinant = fixed.log_determinant
        self.residual_df = sets - fixed.rank
        self.mean_weights = np.bincount(self._term_of, np.diag(gram)[width:]) / sizes

    def criterion(self, ratios: FloatArray) -> tuple[float, FloatArray, float]:
        """-2 × the restricted log likelihood less ln|W|, its gradient, and the dispersion."""
        sd = np.sqrt(ratios)[self._term_of]
        penalized = np.eye(len(sd)) + self._zz * np.outer(sd, sd)
        shrinkage = np.linalg.inv(penalized) * np.outer(sd, sd)
        effects = shrinkage @ self._zy
        residual = max(float(self._yy - self._zy @ effects), 0.0)
        dispersion = 1.0
        if self._estimate_dispersion:
            dispersion = max(residual / self.residual_df, _SMALLEST_DISPERSION)
        value = self._fixed_log_determinant + np.linalg.slogdet(penalized)[1]
        value += self.residual_df * math.log(2 * math.pi * dispersion) + residual / dispersion
        traces = np.diag(self._zz) - np.sum((self._zz @ shrinkage) * self._zz, axis=1)
        slopes = traces - (self._zy - self._zz @ effects) ** 2 / dispersion
        return float(value), np.bincount(self._term_of, slopes).astype(float), dispersion

    def best_ratios(self, start: FloatArray | None) -> FloatArray:
        """The REML estimates, which are exactly zero where the likelihood peaks at the boundary."""
        return minimized_ratios(self.criterion, self.mean_weights, start)

    def solve(self, ratios: FloatArray) -> tuple[FloatArray, NormalEquations]:
        """β and u in one vector, and the normal equations of β with u integrated out."""
        width, gram, right = self._width, self._gram, self._right
        cross, shrinkage = gram[:width, width:], self._shrinkage(gram[width:, width:], ratios)
        information = NormalEquations(gram[:width, :width] - cross @ shrinkage @ cross.T)
        fixed = information.solve(right[:width] - cross @ shrinkage @ right[width:])
        return np.concatenate([fixed, shrinkage @ (right[width:] - cross.T @ fixed)]), information

    def inverse(self, ratios: FloatArray, information: NormalEquations) -> FloatArray:
        """The inverse of the mixed model's equations for β and u."""
        width, gram = self._width, self._gram
        shrinkage = self._shrinkage(gram[width:, width:], ratios)
        follows = np.hstack([np.eye(width), -gram[:width, width:] @ shrinkage])
        inverse = follows.T @ information.solve(follows)
        inverse[width:, width:] += shrinkage
        return inverse

    def response(self, ratios: FloatArray, information: NormalEquations) -> RandomResponse:
        width = self._width
        cross, random = self._gram[:width, width:], self._gram[width:, width:]
        kept = np.eye(len(random)) - self._zz @ self._shrinkage(self._zz, ratios)
        loadings = information.solve(cross - cross @ self._shrinkage(random, ratios) @ random)
        return RandomResponse(kept @ self._zy, kept @ self._zz, loadings)

    def _shrinkage(self, gram: FloatArray, ratios: FloatArray) -> FloatArray:
        """The inverse of gram + 1/ratios, in a form that allows a ratio of zero."""
        sd = np.sqrt(ratios)[self._term_of]
        return np.linalg.inv(np.eye(len(sd)) + gram * np.outer(sd, sd)) * np.outer(sd, sd)


def minimized_ratios(
    criterion: Callable[[FloatArray], tuple[float, FloatArray, float]],
    scale: FloatArray,
    start: FloatArray | None,
) -> FloatArray:
    """The ratios at which `criterion` is least. `scale` is each term's mean weight in a level."""
    if not len(scale):
        return np.zeros(0)
    from scipy.optimize import minimize  # Slow to import, and only random terms need it.

    def objective(position: FloatArray) -> tuple[float, FloatArray]:
        value, gradient, _ = criterion(np.expm1(position) / scale)
        return value, gradient * np.exp(position) / scale

    best = minimize(
        objective,
        np.ones(len(scale)) if start is None else np.log1p(start * scale),
        jac=True,
        method="L-BFGS-B",
        bounds=[(0.0, _LARGEST_LOG_RATIO)] * len(scale),
        options={"ftol": 1e-15, "gtol": 1e-7},
    )
    return np.asarray(np.expm1(best.x) / scale)
