"""Relative effort for a fleet that kept no record of it, from a fleet that did."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Development:
    """How a fleet grew: slight before `first_year`, and fully developed from `full_year`."""

    first_year: int
    full_year: int
    early_fraction: float


def derived_effort(
    years: IntArray,
    reference: FloatArray,
    ratio: float,
    development: Development,
    decimals: int | None = None,
) -> FloatArray:
    """Effort of a fleet whose removals are `ratio` times those of the reference fleet.

    With E the reference effort, t0 the first year of growth and t1 the year of full development
    (Cortés et al. 2006, section 4.1.2):

        before t0      early_fraction E(t)
        t0 to t1 - 1   early_fraction E(t0 - 1) + (t - t0 + 1) ratio E(t1) / (t1 - t0 + 1)
        from t1        ratio E(t)

    `decimals` rounds the ratio and ratio E(t1) first, as a calculation by hand would.
    """

    def rounded(value: float) -> float:
        return value if decimals is None else round(value, decimals)

    first, full = development.first_year, development.full_year
    early = development.early_fraction * reference
    developed = rounded(ratio) * reference
    slope = rounded(developed[years == full].item()) / (full - first + 1)
    # A series that opens with the growth has no earlier level to start from.
    start = early[years == first - 1].sum()
    growing = start + slope * (years - first + 1)
    return np.select([years < first, years < full], [early, growing], developed)
