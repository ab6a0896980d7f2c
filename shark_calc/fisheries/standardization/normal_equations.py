"""Solving X'WX β = b where some columns of X may be aliased."""

import numpy as np
from scipy.linalg import cho_solve
from scipy.linalg.lapack import dpstrf

from shark_calc.arrays import BoolArray, FloatArray

# A column is aliased if the others explain all but this share of its sum of squares.
_ALIASED = 1e-10
_ESTIMABLE = 1e-6


class NormalEquations:
    """A pivoted Cholesky factor of the independent columns; the others' coefficients are zero."""

    def __init__(self, gram: FloatArray) -> None:
        self.gram = gram
        diagonal = np.diag(gram)
        scale = np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        factor, pivots, rank, _ = dpstrf(gram / np.outer(scale, scale), tol=_ALIASED, lower=True)
        self.rank = int(rank)
        self._kept = pivots[:rank] - 1
        self._factor = np.tril(factor[:rank, :rank]) * scale[self._kept, None]

    def solve(self, right: FloatArray) -> FloatArray:
        solution = np.zeros_like(right)
        solution[self._kept] = cho_solve(
            (self._factor, True), right[self._kept], check_finite=False
        )
        return solution

    @property
    def log_determinant(self) -> float:
        return float(2 * np.log(np.diag(self._factor)).sum())

    def estimable(self, contrasts: FloatArray) -> BoolArray:
        """Whether each row's combination of coefficients is the same for every solution."""
        recovered = (self.gram @ self.solve(contrasts.T)).T
        return np.asarray(np.abs(recovered - contrasts).max(axis=1) < _ESTIMABLE)
