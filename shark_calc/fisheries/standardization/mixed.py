"""The final model of a part, with any random terms, by restricted pseudo-likelihood.

Each round linearizes the model and fits a weighted linear mixed model by REML (Wolfinger and
O'Connell 1993). That is exact for the lognormal part, and for any part without random terms.

A random factor's effects stay out of the point of linearization (marginal quasi-likelihood; Breslow
and Clayton 1993). The fixed effects then describe the mean over all trips, as an index should, and
are not biased by having few sets to a trip.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.absorbed import AbsorbedModel, LevelSums
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.design import DesignMatrix
from shark_calc.fisheries.standardization.glm import GlmFit, fit_glm
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import Term, factors_of
from shark_calc.fisheries.standardization.reml import LinearMixedModel, RandomResponse

_MOST_ROUNDS = 100
_CONVERGED = 1e-6


@dataclass(frozen=True)
class MixedFit:
    """The fixed `coefficients` have covariance `dispersion` × the inverse of `information`.

    `predictor` is each set's, with the effects of random interactions but not of random factors.
    `minus_2_res_ll` is -2 × the restricted (pseudo-)log likelihood.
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

    @property
    def factor_variance(self) -> float:
        """What the random factors add to the variance of a set's predictor."""
        return sum(variance for term, variance in self.variances.items() if len(term) == 1)


def fit_mixed(
    sets: Cells, fixed: Sequence[Term], random: Sequence[Term], estimate_dispersion: bool
) -> MixedFit:
    """Fit a model in which no fixed effect is infinite."""
    cells, family = sets.pooled([*fixed, *random]), sets.family
    factors = factors_of(cells.variables)
    random_factors = sorted(
        (term for term in random if len(term) == 1), key=lambda term: len(factors[term[0]].levels)
    )
    random = [*(term for term in random if len(term) > 1), *random_factors]
    absorbed = factors[random[-1][0]] if random_factors else None
    explicit = random[:-1] if absorbed else random
    design, start = DesignMatrix(cells, fixed, explicit), fit_glm(cells, fixed)
    if estimate_dispersion:
        _require_spare_sets(sets.sets, start.parameters)
    _require_finite_fit(start)
    effects = np.zeros(design.width)
    width = sum(map(len, start.coefficients.values()))
    effects[:width] = np.concatenate(list(start.coefficients.values()))
    sizes = [design.columns[term].stop - design.columns[term].start for term in explicit]
    predictor, ratios = design.predict(effects), None
    for _ in range(_MOST_ROUNDS):
        _, mean, variance = family.moments(predictor)
        weights, errors = cells.exposure * variance, cells.response - cells.exposure * mean
        gram, score = design.gram(weights), design.project(errors)
        right = gram @ effects + score
        squares = cells.pearson(mean, variance) + float(effects @ (right + score))
        equations = gram, right, squares, sizes, cells.sets, estimate_dispersion
        model: LinearMixedModel | AbsorbedModel
        if absorbed:
            levels = LevelSums(
                np.bincount(absorbed.codes, weights).astype(float),
                design.sums_by(absorbed, weights),
                np.bincount(absorbed.codes, weights * predictor + errors).astype(float),
            )
            model = AbsorbedModel(*equations, levels)
        else:
            model = LinearMixedModel(*equations)
        ratios = model.best_ratios(ratios)
        effects, information = model.solve(ratios)
        for term in random_factors[:-1]:
            effects[design.columns[term]] = 0.0
        previous, predictor = predictor, design.predict(effects)
        if np.abs(predictor - previous).max() < _CONVERGED:
            break
    else:
        raise AnalysisError(
            f"The {family.name} mixed model did not converge. "
            "Leave out a year interaction or a random factor."
        )

    criterion, _, dispersion = model.criterion(ratios)
    if cells is not sets:
        predictor = DesignMatrix(sets, fixed, explicit).predict(effects)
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


def _require_spare_sets(sets: int, parameters: int) -> None:
    """A dispersion needs a degree of freedom."""
    if sets <= parameters:
        raise AnalysisError(
            f"The {sets} positive sets are too few for a model of {parameters} parameters. "
            "Use fewer factors, merge their levels, or add sets."
        )


def _require_finite_fit(fit: GlmFit) -> None:
    if fit.separated:
        raise AnalysisError(
            "A combination of factors predicts perfectly whether some sets are positive, so their "
            "effects are infinite. Leave out a factor or a covariate, or merge rare levels."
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
