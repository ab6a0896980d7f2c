"""Maturity ogives from individual records, by logistic regression."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.biology.array_checks import by_animal, flags
from shark_calc.biology.maturity import LOGIT_95, LogisticOgive
from shark_calc.errors import AnalysisError

NORMAL_95 = 1.959964
_RAYS = 180
_FARTHEST_RAY = 1e4


@dataclass(frozen=True)
class OgiveFit:
    """logit P = intercept + slope x, by maximum likelihood.

    `estimates` and `standard_errors` hold intercept, slope, x50 and x95; the errors of the
    last two are by the delta method. `covariance` is that of the first two.
    """

    estimates: dict[str, float]
    standard_errors: dict[str, float]
    covariance: FloatArray
    deviance: float
    x: FloatArray
    mature: BoolArray

    @property
    def n(self) -> int:
        return self.x.size

    @property
    def ogive(self) -> LogisticOgive:
        return LogisticOgive(self.estimates["x50"], self.estimates["x95"])

    @property
    def slope_p_value(self) -> float:
        """By the likelihood ratio, since Wald's test misses a steep slope (Hauck-Donner effect)."""
        from scipy.special import chdtrc

        share = self.mature.mean()
        level = -2 * np.log(np.where(self.mature, share, 1 - share)).sum()
        return float(chdtrc(1, max(level - self.deviance, 0.0)))

    def limits(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """95% profile-likelihood limits of the proportion mature.

        Where few animals are near maturity, normal errors would let newborns be mature.
        """
        from scipy.special import expit

        logits = _design(x) @ self._likelihood_contour().T
        return expit(logits.min(axis=1)), expit(logits.max(axis=1))

    def _likelihood_contour(self) -> FloatArray:
        """Intercepts and slopes, as [point, 2], whose deviance is 1.96² above the least."""
        from scipy.optimize import brentq

        best = np.array([self.estimates["intercept"], self.estimates["slope"]])
        signed = _design(self.x) * np.where(self.mature, -1, 1)[:, None]

        def excess(distance: float, ray: FloatArray) -> float:
            deviance = 2 * np.logaddexp(0, signed @ (best + distance * ray)).sum()
            return float(deviance - self.deviance - NORMAL_95**2)

        angle = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
        rays = (np.linalg.cholesky(self.covariance) @ [np.cos(angle), np.sin(angle)]).T
        return np.array([best + brentq(excess, 0, _FARTHEST_RAY, (ray,)) * ray for ray in rays])


@dataclass(frozen=True)
class SexTest:
    """A likelihood-ratio test of one curve for both sexes."""

    chi_square: float
    degrees_of_freedom: int

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.degrees_of_freedom, max(self.chi_square, 0.0)))


def fit_ogive(x: FloatArray, mature: BoolArray) -> OgiveFit:
    """Fit the proportion mature against length or age."""
    x, is_mature = by_animal(x=x, mature=mature)
    mature = flags("mature", is_mature)
    _require_overlap(x, mature)
    fit = _logistic_regression(_design(x), mature)
    intercept, slope = map(float, fit.params)
    if slope <= 0:
        raise AnalysisError(
            "the proportion mature does not rise with size or age. Check that 1 marks a mature "
            "animal and 0 an immature one."
        )
    x50, x95 = -intercept / slope, (LOGIT_95 - intercept) / slope
    covariance = np.asarray(fit.cov_params())
    gradients = np.array([[1, 0], [0, 1], [-1 / slope, -x50 / slope], [-1 / slope, -x95 / slope]])
    errors = np.sqrt(np.diag(gradients @ covariance @ gradients.T))
    estimates = {"intercept": intercept, "slope": slope, "x50": x50, "x95": x95}
    return OgiveFit(
        estimates,
        dict(zip(estimates, errors.tolist(), strict=True)),
        covariance,
        float(fit.deviance),
        x,
        mature,
    )


def compare_ogives(x: FloatArray, mature: BoolArray, female: BoolArray) -> dict[str, SexTest]:
    """Test whether the sexes share an ogive.

    "position" tests a shift between two curves of one slope, the type III test of sex in the
    additive model. "curve" tests position and slope together.
    """
    x, is_mature, is_female = by_animal(x=x, mature=mature, female=female)
    mature, female = flags("mature", is_mature), flags("female", is_female)
    pooled = fit_ogive(x, mature).deviance
    separate = sum(fit_ogive(x[sex], mature[sex]).deviance for sex in (female, ~female))
    shifted = _logistic_regression(np.column_stack([_design(x), female]), mature).deviance
    return {"position": SexTest(pooled - shifted, 1), "curve": SexTest(pooled - separate, 2)}


def _design(x: FloatArray) -> FloatArray:
    return np.column_stack([np.ones_like(x), x])


def _logistic_regression(design: FloatArray, mature: BoolArray) -> Any:
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    return GLM(mature.astype(float), design, family=Binomial()).fit(tol=1e-12)


def _require_overlap(x: FloatArray, mature: BoolArray) -> None:
    """Without overlap the likelihood has no maximum: a steeper curve always fits better."""
    if mature.all() or not mature.any():
        raise AnalysisError(
            f"{int(mature.sum())} of {mature.size} animals are mature, and an ogive needs both "
            "mature and immature ones. Add records, or state the ages at maturity."
        )
    if x[~mature].max() <= x[mature].min() or x[mature].max() <= x[~mature].min():
        raise AnalysisError(
            f"immature animals ({x[~mature].min():g} to {x[~mature].max():g}) and mature ones "
            f"({x[mature].min():g} to {x[mature].max():g}) do not overlap, so the slope has no "
            "estimate. Add records near maturity, or state the ages at maturity."
        )
