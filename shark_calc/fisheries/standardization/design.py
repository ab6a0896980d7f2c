"""A model matrix X that is never formed.

Terms are packed into a few blocks, each a small grid of factor levels. A row of X is the sum of
its cells' rows, so X'WX needs only a weighted cross-table for each pair of blocks.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations

import numpy as np
from scipy import sparse

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.fisheries.standardization.cells import Cells, cell_codes
from shark_calc.fisheries.standardization.records import Factor, Term, factors_of

_LARGEST_GRID = 1024  # Keeps a cross-table of two blocks within the processor's cache.


@cache
def term_coding(shape: tuple[int, ...], random: bool = False) -> sparse.csr_array:
    """A term's columns by cell: sum-to-zero contrasts, or indicators for a random term."""
    if random or not shape:
        return sparse.eye_array(math.prod(shape), format="csr")
    contrasts = [sparse.vstack([sparse.eye_array(k - 1), -np.ones((1, k - 1))]) for k in shape]
    return sparse.csr_array(reduce(lambda a, b: sparse.kron(a, b, format="csr"), contrasts))


@dataclass(frozen=True)
class _Block:
    """`codes` give each row's cell and `scale` its covariates' product, if it has any."""

    codes: IntArray
    scale: FloatArray | None
    coding: sparse.csr_array
    term_cells: list[IntArray]

    @property
    def size(self) -> int:
        return int(self.coding.shape[0])

    def scaled(self, values: FloatArray) -> FloatArray:
        return values if self.scale is None else values * self.scale

    def totals(self, values: FloatArray) -> FloatArray:
        return np.bincount(self.codes, self.scaled(values), self.size).astype(float, copy=False)


class DesignMatrix:
    """The columns of an intercept, the `fixed` terms and the `random` terms, in that order."""

    def __init__(self, cells: Cells, fixed: Sequence[Term], random: Sequence[Term] = ()) -> None:
        self._cells, self._factors = cells, factors_of(cells.variables)
        self._codings = {
            term: term_coding(self._shape(term), term in random) for term in ((), *fixed, *random)
        }
        self.columns: dict[Term, slice] = {}
        self.width = 0
        for term, coding in self._codings.items():
            self.columns[term] = slice(self.width, self.width + coding.shape[1])
            self.width += coding.shape[1]
        self._blocks = [self._block(terms) for terms in self._packed()]
        self._pairs = [
            (first, second, first.codes * second.size + second.codes)
            for first, second in combinations(self._blocks, 2)
        ]

    def predict(self, coefficients: FloatArray) -> FloatArray:
        """Xβ."""
        first, *others = (b.scaled((b.coding @ coefficients).take(b.codes)) for b in self._blocks)
        for other in others:
            first += other
        return first

    def project(self, values: FloatArray) -> FloatArray:
        """X'v."""
        return np.sum([block.totals(values) @ block.coding for block in self._blocks], axis=0)

    def gram(self, weights: FloatArray) -> FloatArray:
        """X'WX."""
        gram = np.zeros((self.width, self.width))
        for first, second, codes in self._pairs:
            table = np.bincount(
                codes, first.scaled(second.scaled(weights)), first.size * second.size
            )
            gram += second.coding.T @ (first.coding.T @ table.reshape(first.size, -1)).T
        gram += gram.T
        for block in self._blocks:
            totals = block.totals(block.scaled(weights))
            gram += block.coding.T @ (block.coding.toarray() * totals[:, None])
        return gram

    def sums_by(self, factor: Factor, weights: FloatArray) -> sparse.csr_array:
        """T'WX, where T holds the indicators of a factor that is not among the terms."""
        tables = (
            sparse.csr_array(
                (block.scaled(weights), (factor.codes, block.codes)),
                shape=(len(factor.levels), block.size),
            )
            @ block.coding
            for block in self._blocks
        )
        return reduce(operator.add, tables)

    def unmixed(self, positives: FloatArray, sets: FloatArray) -> BoolArray:
        """The rows in a term's level, or cell, where all sets are positive or none is."""
        rows = np.zeros(len(sets), bool)
        for block in (block for block in self._blocks if block.scale is None):
            block_positives, block_sets = block.totals(positives), block.totals(sets)
            flagged = np.zeros(block.size, bool)
            for cells in block.term_cells:
                hits, trials = np.bincount(cells, block_positives), np.bincount(cells, block_sets)
                flagged |= (((hits == 0) | (hits == trials)) & (trials > 0))[cells]
            if flagged.any():
                rows |= flagged[block.codes]
        return rows

    def _shape(self, names: Sequence[str]) -> tuple[int, ...]:
        return tuple(len(self._factors[name].levels) for name in names if name in self._factors)

    def _grid(self, terms: Sequence[Term]) -> list[str]:
        return list(dict.fromkeys(n for term in terms for n in term if n in self._factors))

    def _covariates(self, term: Term) -> list[str]:
        return sorted(name for name in term if name not in self._factors)

    def _packed(self) -> Iterator[list[Term]]:
        """Groups of terms that share their covariates and fit one grid, the largest first."""
        limit = min(_LARGEST_GRID, 2 * math.isqrt(len(self._cells.response)) + 64)
        waiting = sorted(self.columns, key=lambda term: -math.prod(self._shape(term)))
        while waiting:
            group = [waiting[0]]
            room = max(limit, math.prod(self._shape(group[0])))
            for term in waiting[1:]:
                fits = math.prod(self._shape(self._grid([*group, term]))) <= room
                if fits and self._covariates(term) == self._covariates(group[0]):
                    group.append(term)
            waiting = [term for term in waiting if term not in group]
            yield group

    def _block(self, terms: list[Term]) -> _Block:
        names = self._grid(terms)
        size = math.prod(self._shape(names))
        places = dict(
            zip(names, np.indices(self._shape(names)).reshape(len(names), size), strict=True)
        )
        term_cells, entries = [], []
        for term in terms:
            cells = np.zeros(size, np.int64)
            for name in self._grid([term]):
                cells = cells * len(self._factors[name].levels) + places[name]
            part = self._codings[term][cells].tocoo()
            term_cells.append(cells)
            entries.append((part.data, part.row, part.col + self.columns[term].start))
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        covariates = [np.asarray(self._cells.variables[n]) for n in self._covariates(terms[0])]
        return _Block(
            cell_codes([self._factors[name] for name in names], len(self._cells.response)),
            np.prod(covariates, axis=0) if covariates else None,
            sparse.csr_array((values, (rows, columns)), shape=(size, self.width)),
            term_cells,
        )
