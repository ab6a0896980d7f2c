"""Refusals of arrays that would crash a fit, or give a wrong answer without an error."""

import numpy as np
from numpy.typing import ArrayLike

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.errors import AnalysisError


def finite(name: str, values: ArrayLike, dimensions: int = 1) -> FloatArray:
    """The values as floats. A masked one counts as missing."""
    try:
        array: FloatArray = np.asarray(np.ma.asarray(values, dtype=float).filled(np.nan))
    except (TypeError, ValueError):
        raise AnalysisError(
            f"{name} holds values that are not numbers. Convert them, or leave them out."
        ) from None
    if array.ndim != dimensions:
        raise AnalysisError(f"{name} has the shape {array.shape}. Give a {dimensions}-D array.")
    if not (is_finite := np.isfinite(array)).all():
        first = ", ".join(map(str, np.argwhere(~is_finite)[0]))
        raise AnalysisError(
            f"{name}[{first}] is missing or infinite ({np.sum(~is_finite)} of {array.size} values "
            "are). Correct those values, or leave their records out."
        )
    return array


def by_animal(**columns: ArrayLike) -> list[FloatArray]:
    """Finite arrays with one value for each animal."""
    arrays = {name: finite(name, values) for name, values in columns.items()}
    if len({array.size for array in arrays.values()}) > 1:
        sizes = ", ".join(f"{name} has {array.size}" for name, array in arrays.items())
        raise AnalysisError(f"The numbers of values differ: {sizes}. Give one for each animal.")
    return list(arrays.values())


def flags(name: str, values: FloatArray) -> BoolArray:
    """Ones and zeros as true and false. As integers they would index an array, not mask it."""
    if (others := np.flatnonzero((values != 0) & (values != 1))).size:
        raise AnalysisError(
            f"{name}[{others[0]}] is {values[others[0]]:g}. Give 1 for yes and 0 for no."
        )
    return values.astype(bool)
