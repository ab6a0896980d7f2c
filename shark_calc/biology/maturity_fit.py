"""Maturity ogives from individual records, by logistic regression."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.biology.maturity import LOGIT_95, LogisticOgive
from shark_calc.errors import AnalysisError

NORMAL_95 = 1.959964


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
    n: int
    n_mature: int

    @property
    def ogive(self) -> LogisticOgive:
        return LogisticOgive(self.estimates["x50"], self.estimates["x95"])

    def limits(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """95% limits of the proportion mature, from the normal error of its logit."""
        design = _design(x)
        error = np.sqrt(np.einsum("ij,jk,ik->i", design, self.covariance, design))
        shift = NORMAL_95 * error / self.ogive.slope
        return self.ogive(x - shift), self.ogive(x + shift)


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
        n=x.size,
        n_mature=int(mature.sum()),
    )


def compare_ogives(x: FloatArray, mature: BoolArray, female: BoolArray) -> dict[str, SexTest]:
    """Test whether the sexes share an ogive.

    "position" tests a shift between two curves of one slope, the type III test of sex in the
    additive model. "curve" tests position and slope together.
    """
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
