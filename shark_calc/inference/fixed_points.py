"""Parameter values that stand in for posterior draws, and are the same on every processor."""

from collections.abc import Callable, Mapping

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Prior

POINTS = 5  # An odd number, so that a median is one of them.
_CANDIDATES = 1000


def fixed_points(
    priors: Mapping[str, Prior], log_density: Callable[[dict[str, FloatArray]], FloatArray]
) -> tuple[dict[str, FloatArray], FloatArray]:
    """The likeliest points of a lattice over the priors' quantiles, and their log densities."""
    # Multiples of unrelated irrational numbers spread evenly over the unit cube.
    steps = np.exp(1 / np.arange(1, len(priors) + 1))
    levels = np.outer(steps, np.arange(1, _CANDIDATES + 1)) % 1
    lattice = {
        name: prior.quantile(level)
        for (name, prior), level in zip(priors.items(), levels, strict=True)
    }
    with np.errstate(all="ignore"):  # A vague prior reaches absurd values.
        density = log_density(lattice)
    possible = np.flatnonzero(np.isfinite(density))
    if not possible.size:
        raise AnalysisError(f"None of {_CANDIDATES:,} stocks from the priors is possible.")
    best = possible[np.argsort(-density[possible], kind="stable")[:POINTS]]
    return {name: values[best] for name, values in lattice.items()}, density[best]
