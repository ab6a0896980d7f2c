"""Von Bertalanffy growth curves from aged animals, by unweighted least squares."""

import math
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.biology.array_checks import by_animal, flags
from shark_calc.biology.growth import VonBertalanffy
from shark_calc.biology.maturity_fit import NORMAL_95, SexTest
from shark_calc.errors import AnalysisError


@dataclass(frozen=True)
class GrowthFit:
    """A fitted curve; `covariance` is that of Linf, k and t0."""

    curve: VonBertalanffy
    covariance: FloatArray
    residual_sum_of_squares: float
    n: int

    @property
    def estimates(self) -> dict[str, float]:
        curve = self.curve
        at_birth = float(curve.length_at(0.0))
        return {"linf": curve.linf_cm, "k": curve.k, "t0": curve.t0, "length_at_birth": at_birth}

    @property
    def standard_errors(self) -> dict[str, float]:
        errors = [*np.sqrt(np.diag(self.covariance)), *self.length_error(np.zeros(1))]
        return dict(zip(self.estimates, map(float, errors), strict=True))

    def limits(self, age: FloatArray) -> tuple[FloatArray, FloatArray]:
        """95% limits of mean length at age."""
        length, margin = self.curve.length_at(age), NORMAL_95 * self.length_error(age)
        return length - margin, length + margin

    def length_error(self, age: FloatArray) -> FloatArray:
        """Standard error of mean length at age, by the delta method."""
        gradient = _gradient(self.curve, age)
        return np.sqrt(np.einsum("ij,jk,ik->i", gradient, self.covariance, gradient))


def fit_growth(age: FloatArray, length_cm: FloatArray) -> GrowthFit:
    """Minimize the squared differences in length; no starting values are needed."""
    from scipy.optimize import least_squares

    age, length_cm = by_animal(age=age, length_cm=length_cm)
    if age.size < 5 or np.unique(age).size < 3:
        raise AnalysisError(
            f"there are {age.size} aged animals of {np.unique(age).size} different ages, and a "
            "growth curve needs at least 5 of 3 ages. Add records, or state linf, k and t0."
        )
    fit = least_squares(
        lambda values: VonBertalanffy(*values).length_at(age) - length_cm,
        _starting_values(age, length_cm),
        jac=lambda values: _gradient(VonBertalanffy(*values), age),
        method="lm",
        xtol=1e-14,
        ftol=1e-14,
    )
    if np.linalg.matrix_rank(fit.jac) < len(fit.x):
        raise AnalysisError(
            "the ages cannot tell Linf, k and t0 apart. Add young and old animals, or state them."
        )
    squares = float(fit.fun @ fit.fun)
    covariance = np.linalg.inv(fit.jac.T @ fit.jac) * squares / (age.size - 3)
    return GrowthFit(VonBertalanffy(*fit.x.tolist()), covariance, squares, age.size)


def compare_growth(age: FloatArray, length_cm: FloatArray, female: BoolArray) -> SexTest:
    """Test one curve against one for each sex: n ln(pooled RSS / separate RSS), on 3 df."""
    age, length_cm, is_female = by_animal(age=age, length_cm=length_cm, female=female)
    female = flags("female", is_female)
    pooled = fit_growth(age, length_cm).residual_sum_of_squares
    separate = sum(
        fit_growth(age[sex], length_cm[sex]).residual_sum_of_squares for sex in (female, ~female)
    )
    return SexTest(age.size * math.log(pooled / separate), 3)


def _gradient(curve: VonBertalanffy, age: FloatArray) -> FloatArray:
    """Derivatives of length by Linf, k and t0, as [age, parameter]."""
    length = curve.length_at(age)
    to_grow = curve.linf_cm - length
    return np.column_stack([length / curve.linf_cm, (age - curve.t0) * to_grow, -curve.k * to_grow])


def _starting_values(age: FloatArray, length_cm: FloatArray) -> list[float]:
    """At a given k, L = Linf + b exp(-k age) is linear, so a scan of k finds the optimum."""
    scan = []
    for k in np.geomspace(0.01, 30.0, 80) / np.ptp(age):
        design = np.column_stack([np.ones_like(age), np.exp(-k * (age - age.min()))])
        linf, b = np.linalg.lstsq(design, length_cm)[0]
        scan.append((np.sum((design @ [linf, b] - length_cm) ** 2), k, linf, b))
    best = min(scan)
    _, k, linf, b = best
    if best in (scan[0], scan[-1]) or b >= 0 or linf <= 0:
        raise AnalysisError(
            "length does not rise and then level off with age, so Linf and k have no estimate. "
            "Add young and old animals, or state linf, k and t0."
        )
    return [linf, k, age.min() + math.log(-b / linf) / k]
