"""Maximum likelihood for fixed effects, by Newton's method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.design import DesignMatrix
from shark_calc.fisheries.standardization.families import BINOMIAL, LOGNORMAL
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import Term, term_name

_MOST_EVALUATIONS = 200
# The last step is taken on the quadratic model, which errs by far less than this gain in deviance.
_CONVERGED = 1e-4
# A logit on its way to infinity moves by about 1 at every step, however little the deviance gains.
_RUNAWAY_STEP = 0.5
_ROUNDOFF = 1e-11


@dataclass(frozen=True)
class GlmFit:
    """`parameters` counts independent columns, also those whose logit is infinite.

    `unmixed_sets` lie in levels where all sets are positive or none is, and are fitted exactly.
    The fit is `separated` if a combination of terms predicts yet other sets perfectly.
    """

    coefficients: Mapping[Term, FloatArray]
    deviance: float
    pearson: float
    parameters: int
    residual_df: int
    unmixed_sets: int
    separated: bool


def unmixed_rows(cells: Cells, design: DesignMatrix) -> BoolArray:
    """The rows whose logit is infinite because of one term, once the others' are set aside."""
    rows = np.zeros(len(cells.response), bool)
    response, exposure = cells.response, cells.exposure
    while cells.family is BINOMIAL and (found := design.unmixed(response, exposure)).any():
        rows |= found
        response, exposure = response * ~rows, exposure * ~rows
    return rows


def fit_glm(sets: Cells, terms: Sequence[Term], start: GlmFit | None = None) -> GlmFit:
    """Fit an intercept and `terms`, from the coefficients of a smaller model if one is given."""
    cells = sets.pooled(terms)
    design, family = DesignMatrix(cells, terms), cells.family
    coefficients = np.zeros(design.width)
    coefficients[0] = family.link(cells.response.sum() / cells.exposure.sum())
    if start:
        for term, values in start.coefficients.items():
            coefficients[design.columns[term]] = values
    unmixed = unmixed_rows(cells, design)
    response, exposure, rank = cells.response, cells.exposure, 0
    if unmixed.any():
        rank = NormalEquations(design.gram(exposure)).rank
        response, exposure = response * ~unmixed, exposure * ~unmixed

    step, previous = np.zeros(design.width), np.inf
    for _ in range(_MOST_EVALUATIONS):
        predictor = design.predict(coefficients + step)
        predictor[unmixed] = 0.0
        with np.errstate(all="ignore"):
            cumulant, mean, variance = family.moments(predictor)
            deviance = 2 * float(cells.saturated - response @ predictor + exposure @ cumulant)
        if not deviance <= previous:
            step /= 2
            continue
        coefficients, previous = coefficients + step, deviance
        equations = NormalEquations(design.gram(exposure * variance))
        score = design.project(response - exposure * mean)
        step, rank = equations.solve(score), rank or equations.rank
        if (gain := step @ score) < _CONVERGED + _ROUNDOFF * deviance or family is LOGNORMAL:
            break
    else:
        raise AnalysisError(
            f"The {family.name} model of {', '.join(map(term_name, terms))} did not converge. "
            "Look for extreme catches, efforts or covariates, or merge rare levels."
        )

    deviance = float(deviance - gain)
    if deviance < _ROUNDOFF * (abs(cells.saturated) + cells.sets):
        deviance = 0.0
    change = design.predict(step)
    change[unmixed] = 0.0
    binomial = family is BINOMIAL
    return GlmFit(
        coefficients={term: (coefficients + step)[at] for term, at in design.columns.items()},
        deviance=deviance,
        pearson=np.nan if binomial else cells.pearson(*family.moments(predictor + change)[1:]),
        parameters=rank,
        residual_df=cells.sets - rank,
        unmixed_sets=round(cells.exposure[unmixed].sum()),
        separated=binomial and bool(np.abs(change).max() > _RUNAWAY_STEP),
    )
