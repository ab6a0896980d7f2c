"""Restricted maximum likelihood with a random factor of very many levels, such as the trip.

A set belongs to one trip, so the trips' block of the equations is diagonal. It is eliminated
exactly, at a cost that grows only in proportion to the number of trips.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shark_calc.arrays import FloatArray
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.reml import (
    LinearMixedModel,
    RandomResponse,
    minimized_ratios,
)


@dataclass(frozen=True)
class LevelSums:
    """With T the levels' indicators: the diagonal of T'WT, T'W[X Z] and T'Wz."""

    weights: FloatArray
    cross: sparse.csr_array
    right: FloatArray


@dataclass(frozen=True)
class AbsorbedModel:
    """A `LinearMixedModel` with one more random term, `levels`, whose ratio comes last."""

    gram: FloatArray
    right: FloatArray
    squares: float
    sizes: Sequence[int]
    sets: int
    estimate_dispersion: bool
    levels: LevelSums

    @property
    def residual_df(self) -> int:
        return self._reduced(0.0).residual_df

    def criterion(self, ratios: FloatArray) -> tuple[float, FloatArray, float]:
        others, ratio = ratios[:-1], ratios[-1]
        model, (own, cross) = self._reduced(ratio), self._shrunk(ratio)
        value, gradient, dispersion = model.criterion(others)
        effects, information = model.solve(others)
        trace = own.sum() - np.sum(model.inverse(others, information) * (cross.T @ cross).toarray())
        slope = trace - np.sum(self._scores(ratio, effects) ** 2) / dispersion
        value += float(np.log1p(ratio * self.levels.weights).sum())
        return value, np.append(gradient, slope), dispersion

    def best_ratios(self, start: FloatArray | None) -> FloatArray:
        """From zero at first, where a ratio stays if the fixed terms leave it undetermined."""
        scale = np.append(self._reduced(0.0).mean_weights, self.levels.weights.mean())
        return minimized_ratios(self.criterion, scale, 0 * scale if start is None else start)

    def solve(self, ratios: FloatArray) -> tuple[FloatArray, NormalEquations]:
        """The effects of the absorbed levels are not among those returned."""
        return self._reduced(ratios[-1]).solve(ratios[:-1])

    def response(self, ratios: FloatArray, information: NormalEquations) -> RandomResponse:
        """The levels' precision is taken as diagonal.

        Its entries are such that the trace of the product of two parts' precisions, which is all
        that they serve for, is exact in a balanced design.
        """
        others, ratio = ratios[:-1], ratios[-1]
        model, (own, cross) = self._reduced(ratio), self._shrunk(ratio)
        rest, moves = (
            model.response(others, information),
            cross @ model.inverse(others, information),
        )
        projected = np.maximum(own - cross.multiply(moves).sum(axis=1), 0.0)
        blocks = [sparse.csr_array(rest.precision), sparse.diags_array(np.sqrt(own * projected))]
        return RandomResponse(
            np.concatenate([rest.scores, self._scores(ratio, model.solve(others)[0])]),
            sparse.csr_array(sparse.block_diag(blocks)),
            np.hstack([rest.loadings, moves[:, : len(rest.loadings)].T]),
        )

    def _reduced(self, ratio: float) -> LinearMixedModel:
        """The other terms' model, with the levels integrated out."""
        cross, right = self.levels.cross, self.levels.right
        shrinkage = ratio / (1 + ratio * self.levels.weights)
        return LinearMixedModel(
            self.gram - (cross.T @ (sparse.diags_array(shrinkage) @ cross)).toarray(),
            self.right - cross.T @ (shrinkage * right),
            self.squares - float(shrinkage @ right**2),
            self.sizes,
            self.sets,
            self.estimate_dispersion,
        )

    def _shrunk(self, ratio: float) -> tuple[FloatArray, sparse.csr_array]:
        """T'V⁻¹T and T'V⁻¹[X Z], where V = W⁻¹ + ratio × TT'."""
        kept = 1 / (1 + ratio * self.levels.weights)
        return kept * self.levels.weights, sparse.diags_array(kept) @ self.levels.cross

    def _scores(self, ratio: float, effects: FloatArray) -> FloatArray:
        residuals = self.levels.right - self.levels.cross @ effects
        return np.asarray(residuals / (1 + ratio * self.levels.weights))
