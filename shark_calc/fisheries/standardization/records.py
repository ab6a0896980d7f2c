"""Set records, and the names of the terms that explain them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.errors import AnalysisError

YEAR = "year"
# The variables that a term multiplies: none for the intercept, two for an interaction.
Term = tuple[str, ...]


def term_name(term: Term) -> str:
    return " × ".join(term)


@dataclass(frozen=True)
class Factor:
    """A categorical variable. `codes` index `levels`, and -1 is a missing value."""

    codes: IntArray
    levels: tuple[Any, ...]

    @classmethod
    def of(cls, values: ArrayLike) -> Self:
        codes, levels = pd.factorize(pd.Series(values), sort=True)
        return cls(codes.astype(np.int64), tuple(levels.tolist()))

    def __getitem__(self, rows: BoolArray) -> "Factor":
        """These rows, with only the levels that occur in them."""
        codes = self.codes[rows]
        present = np.bincount(codes, minlength=len(self.levels)) > 0
        levels = tuple(level for level, kept in zip(self.levels, present, strict=True) if kept)
        return Factor((np.cumsum(present) - 1)[codes], levels)


Variables = Mapping[str, Factor | FloatArray]


def factors_of(variables: Variables) -> dict[str, Factor]:
    return {name: values for name, values in variables.items() if isinstance(values, Factor)}


def year_of(variables: Variables) -> Factor:
    return factors_of(variables)[YEAR]


@dataclass(frozen=True)
class SetRecords:
    """One row for each set or trip. NaN is a missing value, and never stands for zero."""

    catch: FloatArray
    effort: FloatArray
    variables: Variables

    @classmethod
    def of(
        cls,
        year: ArrayLike,
        catch: ArrayLike,
        effort: ArrayLike,
        factors: Mapping[str, ArrayLike] | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
    ) -> Self:
        """Records from columns of equal length; `covariates` are the continuous variables."""
        variables: dict[str, Factor | FloatArray] = {YEAR: Factor.of(year)}
        variables |= {name: Factor.of(values) for name, values in (factors or {}).items()}
        variables |= {name: np.asarray(x, float) for name, x in (covariates or {}).items()}
        return cls(np.asarray(catch, float), np.asarray(effort, float), variables)

    def __post_init__(self) -> None:
        if uneven := [name for name, rows in self.missing.items() if len(rows) != len(self.catch)]:
            raise AnalysisError(f"{uneven[0]} and catch differ in length. Give one value a set.")
        if np.any((self.catch < 0) | (self.effort <= 0) | np.isinf(self.catch + self.effort)):
            raise AnalysisError(
                "Catch must be finite and at least 0, and effort finite and above 0. "
                "Use NaN for a value that is unknown."
            )

    def __getitem__(self, rows: BoolArray) -> "SetRecords":
        variables = {name: values[rows] for name, values in self.variables.items()}
        return SetRecords(self.catch[rows], self.effort[rows], variables)

    @property
    def is_complete(self) -> BoolArray:
        return ~np.any(list(self.missing.values()), axis=0)

    @property
    def missing(self) -> dict[str, BoolArray]:
        """By column, the rows that have no value."""
        columns = {"catch": self.catch, "effort": self.effort, **self.variables}
        return {
            name: values.codes < 0 if isinstance(values, Factor) else ~np.isfinite(values)
            for name, values in columns.items()
        }
