"""Selectivity at age: the curve, and its fit to an age frequency."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, least_squares
from scipy.special import chdtri, expit, kl_div

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError

AGES = np.arange(101.0)
# Whole ages cannot resolve a limb steeper than this, in years.
STEEPEST = 0.1
DOME_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Selectivity:
    """A logistic curve that rises through age `a50` over a scale of `b` years.

    With `c50` and `d` it is a double logistic, which falls again through age `c50`
    (Cortés et al. 2006, eq. 2.1).
    """

    a50: float
    b: float
    c50: float | None = None
    d: float | None = None

    def unscaled(self, age: FloatArray) -> FloatArray:
        """The product of the rising and the falling limb."""
        rising = expit((age - self.a50) / self.b)
        if self.c50 is None or self.d is None:
            return rising
        return rising * expit((self.c50 - age) / self.d)

    @property
    def maximum(self) -> float:
        """The largest unscaled value at a whole age."""
        return float(self.unscaled(AGES).max())

    def at(self, age: FloatArray) -> FloatArray:
        """Selectivity, scaled so that the most selected whole age has 1."""
        return self.unscaled(age) / self.maximum


def fit_selectivity(age: FloatArray, count: FloatArray, expected: FloatArray) -> Selectivity:
    """Fit a curve to the ratios of counts to those `expected` under full selection.

    `expected` is the catch curve carried to every age (Cortés et al. 2006, Appendix 1). The fit
    minimizes the Poisson deviance of count against expected times selectivity, so that ratios
    resting on few fish count little. The falling limb is kept only if it lowers the deviance
    significantly, allowing for overdispersion: otherwise the data do not determine it.
    """
    oldest = float(age.max())
    half_selected = float(age[np.argmax(count >= expected / 2)])
    lower, upper = [-oldest, STEEPEST], [oldest, oldest]
    logistic = _fit(age, count, expected, [half_selected, 1.0], lower, upper)
    spare = len(age) - 4
    if spare < 1:
        return _converged(logistic)
    domes = [
        _fit(
            age,
            count,
            expected,
            [*logistic.x, place * oldest, max(oldest / 10, STEEPEST)],
            [*lower, 0.0, STEEPEST],
            [*upper, 2 * oldest, oldest],
        )
        for place in (0.5, 0.75, 1.0)
    ]
    dome = min(domes, key=lambda fit: fit.cost)
    dispersion = max(2 * dome.cost / spare, 1.0)
    significant = 2 * (logistic.cost - dome.cost) / dispersion > chdtri(2, DOME_SIGNIFICANCE)
    # A dome that the data do not ask for wanders without converging, which is no fault.
    return _converged(dome if significant else logistic)


def _fit(
    age: FloatArray,
    count: FloatArray,
    expected: FloatArray,
    start: list[float],
    lower: list[float],
    upper: list[float],
) -> OptimizeResult:
    """The curve of least Poisson deviance within the bounds; its `cost` is half that deviance."""

    def deviance_residuals(parameters: FloatArray) -> FloatArray:
        fitted = np.maximum(expected * Selectivity(*parameters).at(age), 1e-12)
        return np.sign(count - fitted) * np.sqrt(2 * np.maximum(kl_div(count, fitted), 0))

    return least_squares(
        deviance_residuals, start, bounds=(lower, upper), ftol=1e-10, xtol=1e-10, max_nfev=500
    )


def _converged(fit: OptimizeResult) -> Selectivity:
    if not fit.success:
        raise AnalysisError(
            "The selectivity curve did not converge. Check the fully selected ages against the "
            "catch curve, or give the curve's parameters instead."
        )
    return Selectivity(*map(float, fit.x))
