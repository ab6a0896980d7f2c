"""The final model of a part, with any random terms, by restricted pseudo-likelihood.

Each round linearizes the model and fits a weighted linear mixed model by REML (Wolfinger and
O'Connell 1993). That is exact for the lognormal part, and for any part without random terms.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.design import Design
from shark_calc.fisheries.standardization.glm import fit_glm
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import Term, factors_of
from shark_calc.fisheries.standardization.reml import LinearMixedModel, RandomResponse

_MOST_ROUNDS = 100
_CONVERGED = 1e-6


@dataclass(frozen=True)
class MixedFit:
    """The fixed `coefficients` have covariance `dispersion` × the inverse of `information`.

    `predictor` is each set's, with its random effects. `minus_2_res_ll` is -2 × the restricted
    (pseudo-)log likelihood.
    """

    columns: Mapping[Term, slice]
    coefficients: FloatArray
    information: NormalEquations
    dispersion: float
    estimates_dispersion: bool
    residual_df: int
    variances: Mapping[Term, float]
    response: RandomResponse
    predictor: FloatArray
    minus_2_res_ll: float


def fit_mixed(
    sets: Cells, fixed: Sequence[Term], random: Sequence[Term], estimate_dispersion: bool
) -> MixedFit:
    """Fit a model in which no fixed effect is infinite."""
    cells, family = sets.pooled([*fixed, *random]), sets.family
    design, start = Design(cells, fixed, random), fit_glm(cells, fixed)
    if estimate_dispersion and start.residual_df < 1:
        raise AnalysisError(
            f"The {sets.sets} positive sets are too few for a model of {start.parameters} "
            "parameters. Use fewer factors, or merge their levels."
        )
    if start.separated:
        raise AnalysisError(
            "A combination of factors predicts perfectly whether some sets are positive, so their "
            "effects are infinite. Leave out a factor or a covariate, or merge rare levels."
        )
    effects = np.zeros(design.width)
    width = sum(map(len, start.coefficients.values()))
    effects[:width] = np.concatenate(list(start.coefficients.values()))
    sizes = [design.columns[term].stop - design.columns[term].start for term in random]
    predictor, ratios = design.predict(effects), None
    for _ in range(_MOST_ROUNDS):
        _, mean, variance = family.moments(predictor)
        gram = design.gram(cells.exposure * variance)
        score = design.project(cells.response - cells.exposure * mean)
        right = gram @ effects + score
        squares = cells.pearson(mean, variance) + float(effects @ (right + score))
        model = LinearMixedModel(gram, right, squares, sizes, cells.sets, estimate_dispersion)
        ratios = model.best_ratios(ratios)
        effects, information = model.solve(ratios)
        previous, predictor = predictor, design.predict(effects)
        if np.abs(predictor - previous).max() < _CONVERGED:
            break
    else:
        raise AnalysisError(
            f"The {family.name} mixed model did not converge. Leave out a year interaction."
        )

    criterion, _, dispersion = model.criterion(ratios)
    if cells is not sets:
        predictor = Design(sets, fixed, random).predict(effects)
    log_weights = float(np.log(sets.exposure * family.moments(predictor)[2]).sum())
    return MixedFit(
        columns={term: design.columns[term] for term in ((), *fixed)},
        coefficients=effects[:width],
        information=information,
        dispersion=dispersion,
        estimates_dispersion=estimate_dispersion,
        residual_df=model.residual_df,
        variances={term: float(r * dispersion) for term, r in zip(random, ratios, strict=True)},
        response=model.response(ratios, information),
        predictor=predictor,
        minus_2_res_ll=criterion - log_weights - _coding_constant(sets, fixed),
    )


def _coding_constant(sets: Cells, terms: Sequence[Term]) -> float:
    """What sum-to-zero contrasts add to ln|X'X|, over the treatment contrasts of SAS and R."""
    levels = {name: len(factor.levels) for name, factor in factors_of(sets.variables).items()}
    shapes = [[levels[name] for name in term if name in levels] for term in terms]
    return sum(
        2 * math.prod(other - 1 for other in shape) / (count - 1) * math.log(count)
        for shape in shapes
        for count in shape
        if count > 1
    )
