"""The data of one part of a delta model, as sums over sets that a model cannot tell apart."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.fisheries.standardization.families import Family
from shark_calc.fisheries.standardization.records import Factor, Term, Variables, factors_of

# Pooling pays until the grid of possible cells is a few times the number of rows.
_GRID_PER_ROW = 2


def cell_codes(factors: Sequence[Factor], rows: int) -> IntArray:
    """Each row's place in the grid of these factors' levels, the last varying fastest."""
    codes = factors[0].codes.copy() if factors else np.zeros(rows, np.int64)
    for factor in factors[1:]:
        codes *= len(factor.levels)
        codes += factor.codes
    return codes


@dataclass(frozen=True)
class Cells:
    """Each row sums `exposure` and `response` over one or more sets.

    `squares` sums response² / exposure. `saturated` is the greatest log likelihood, less constants.
    """

    family: Family
    variables: Variables
    exposure: FloatArray
    response: FloatArray
    squares: FloatArray
    sets: int
    saturated: float

    @classmethod
    def of_sets(
        cls, family: Family, variables: Variables, response: FloatArray, exposure: FloatArray
    ) -> Self:
        saturated = float(family.saturated(response, exposure).sum())
        squares = response**2 / exposure
        return cls(family, variables, exposure, response, squares, len(response), saturated)

    def subset(self, rows: BoolArray) -> "Cells":
        """Some rows of cells that each hold one set."""
        variables = {name: values[rows] for name, values in self.variables.items()}
        return Cells.of_sets(self.family, variables, self.response[rows], self.exposure[rows])

    def pooled(self, terms: Iterable[Term]) -> "Cells":
        """The same likelihood for a model of these terms, in as few rows as is worth while."""
        names = list(dict.fromkeys(name for term in terms for name in term))
        factors = factors_of({name: self.variables[name] for name in names})
        shape = [len(factor.levels) for factor in factors.values()]
        if len(factors) < len(names) or math.prod(shape) > _GRID_PER_ROW * len(self.response):
            return self
        codes = cell_codes(list(factors.values()), len(self.response))
        exposure = np.bincount(codes, self.exposure)
        sampled = np.flatnonzero(exposure > 0)
        places = np.unravel_index(sampled, shape) if shape else ()
        return replace(
            self,
            variables={
                name: Factor(np.ascontiguousarray(place), factor.levels)
                for (name, factor), place in zip(factors.items(), places, strict=True)
            },
            exposure=exposure[sampled].astype(float),
            response=np.bincount(codes, self.response)[sampled].astype(float),
            squares=np.bincount(codes, self.squares)[sampled].astype(float),
        )

    def pearson(self, mean: FloatArray, variance: FloatArray) -> float:
        """Pearson's statistic over the single sets."""
        squared_errors = self.squares - mean * (2 * self.response - mean * self.exposure)
        return max(float(np.sum(squared_errors / variance)), 0.0)
