"""Lognormal likelihoods of abundance indices, with catchability solved for in closed form.

Equation numbers and method numbers are those of Cortés et al. (2006).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.errors import AnalysisError

Weighting = Literal[
    "integrated", "scaled_cv", "profiled_cv", "input_cv", "equal", "common_variance"
]

FEWEST_POINTS = 3
"""Two points can be fitted exactly, and a variance estimated from them alone is then zero."""

PRIOR_VARIANCE = 0.1**2
"""Under "integrated", each series' variance has a prior worth one residual of this square."""


@dataclass(frozen=True)
class IndexSeries:
    """One series' observations; ``position`` counts years from the model's first."""

    name: str
    position: IntArray
    index: FloatArray
    cv: FloatArray


@dataclass(frozen=True)
class IndexLikelihood:
    """How residuals e = ln I - ln(qB) are weighted. Each method sets their variances v.

    - ``integrated``: v is proportional to ln(1 + CV^2), or constant if a series has no CVs.
      Each series' scale and ln q are integrated out, so their uncertainty is carried.
    - ``scaled_cv`` (method 3, eq. 4.3): v = mean(e^2) CV^2 / mean(CV^2), by series.
    - ``profiled_cv`` (spreadsheet, eq. 4.7-4.9): v = mean(e^2 / CV^2) CV^2, by series.
    - ``input_cv`` (method 6, eq. 4.5): v = ``variance_factor`` CV^2.
    - ``equal`` (method 1, eq. 4.6): v = ``variance_factor``.
    - ``common_variance`` (method 10): v = mean(e^2) over all series.

    ln q is the mean of ln(I/B), weighted by 1/v unless ``weighted_catchability`` is off.
    """

    series: tuple[IndexSeries, ...]
    weighting: Weighting = "integrated"
    variance_factor: float = 1.0
    weighted_catchability: bool = True

    def __post_init__(self) -> None:
        if not self.series:
            raise AnalysisError("No abundance index is left to fit. Select at least one series.")
        estimates_variance = self.weighting in ("scaled_cv", "profiled_cv", "common_variance")
        needed = FEWEST_POINTS if estimates_variance else 2
        for series in self.series:
            if len(series.index) < needed:
                raise AnalysisError(
                    f'The index "{series.name}" has {len(series.index)} usable point(s), and '
                    f'weighting "{self.weighting}" needs {needed}: one point only sets the '
                    "catchability and says nothing of the trend. Add years, or leave it out."
                )
            missing = np.isnan(series.cv)
            if self._uses_cv(series) and missing.any():
                raise AnalysisError(
                    f'The index "{series.name}" lacks a CV in {missing.sum()} of {missing.size} '
                    f'years, which weighting "{self.weighting}" needs. Give every CV, or give '
                    'none for this series and use weighting "integrated".'
                )

    def _uses_cv(self, series: IndexSeries) -> bool:
        if self.weighting == "integrated":
            return not np.isnan(series.cv).all()
        return self.weighting not in ("equal", "common_variance")

    def _relative_variance(self, series: IndexSeries) -> FloatArray:
        if not self._uses_cv(series):
            return np.ones(len(series.index))
        if self.weighting == "input_cv":
            return series.cv**2
        variance = np.log1p(series.cv**2) if self.weighting == "integrated" else series.cv**2
        return variance / variance.mean()

    def _terms(self, log_biomass: FloatArray) -> list[tuple[FloatArray, FloatArray, FloatArray]]:
        """For each series, by draw: ln q, the weighted sum of squares and the variance scale."""
        terms = []
        for series in self.series:
            precision = 1 / self._relative_variance(series)
            q_weights = precision if self.weighted_catchability else np.ones_like(precision)
            residuals = np.log(series.index)[:, None] - log_biomass[series.position]
            log_q = q_weights / q_weights.sum() @ residuals
            residuals -= log_q
            squares = np.square(residuals, out=residuals)
            total = precision @ squares
            match self.weighting:
                case "integrated":
                    scale = (PRIOR_VARIANCE + total) / len(precision)
                case "scaled_cv":
                    scale = squares.mean(axis=0)
                case "profiled_cv":
                    scale = total / len(precision)
                case _:
                    scale = np.full_like(total, self.variance_factor)
            terms.append((log_q, total, scale))
        if self.weighting == "common_variance":
            points = sum(len(series.index) for series in self.series)
            common = np.sum([total for _, total, _ in terms], axis=0) / points
            return [(log_q, total, common) for log_q, total, _ in terms]
        return terms

    def log_likelihood(self, log_biomass: FloatArray) -> FloatArray:
        """-sum(e^2 / v + ln v) / 2, less a constant, for ln B by [year, draw]."""
        result = np.zeros(log_biomass.shape[1])
        for _, penalty in self._penalties(log_biomass):
            result -= penalty
        return result

    def misfit_by_series(self, log_biomass: FloatArray) -> dict[str, FloatArray]:
        """Each series' share of minus the log likelihood."""
        shares: dict[str, FloatArray] = {}
        for name, penalty in self._penalties(log_biomass):
            shares[name] = shares.get(name, 0.0) + penalty
        return shares

    def _penalties(self, log_biomass: FloatArray) -> Iterator[tuple[str, FloatArray]]:
        for series, (_, total, scale) in zip(self.series, self._terms(log_biomass), strict=True):
            yield series.name, 0.5 * len(series.index) * np.log(scale)
            # Integration leaves a Student t kernel, which is the line above alone.
            if self.weighting != "integrated":
                yield series.name, 0.5 * total / scale

    def catchability_and_sd(
        self, log_biomass: FloatArray
    ) -> dict[str, tuple[FloatArray, FloatArray]]:
        """For each series: ln q [draw], and the SD of each residual [observation, draw]."""
        return {
            series.name: (log_q, np.sqrt(self._relative_variance(series)[:, None] * scale))
            for series, (log_q, _, scale) in zip(self.series, self._terms(log_biomass), strict=True)
        }
