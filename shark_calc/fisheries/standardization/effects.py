"""What a fitted model says of its fixed effects: least-squares means and Type III tests."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.design import DesignMatrix, term_coding
from shark_calc.fisheries.standardization.mixed import MixedFit
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import YEAR, Term, factors_of, term_name, year_of
from shark_calc.fisheries.standardization.selection import chi_square_p


@dataclass(frozen=True)
class TypeThreeTest:
    """The Wald test of one term, with all the others in the model."""

    term: Term
    df: int
    chi_square: float
    p: float


def type_three_tests(fit: MixedFit) -> list[TypeThreeTest]:
    """Each statistic is the weighted sum of squares lost without the term's sum-to-zero columns."""
    gram, tests = fit.information.gram, []
    for term, columns in list(fit.columns.items())[1:]:
        others = np.delete(np.arange(len(gram)), columns)
        reduced = NormalEquations(gram[np.ix_(others, others)])
        own = fit.coefficients[columns]
        shared = gram[others, columns] @ own
        lost = own @ gram[columns, columns] @ own - shared @ reduced.solve(shared)
        statistic, df = max(float(lost), 0.0) / fit.dispersion, fit.information.rank - reduced.rank
        tests.append(TypeThreeTest(term, df, statistic, chi_square_p(statistic, df)))
    return tests


def year_contrasts(sets: Cells, fit: MixedFit) -> tuple[FloatArray, bool]:
    """The weights on the coefficients that give each year's least-squares mean.

    The means weight all levels of the other factors equally, with (centred) covariates at zero.
    Where unsampled cells leave that undefined, they weight the sampled combinations of levels
    equally, and the second value is true.
    """
    years = len(year_of(sets.variables).levels)
    contrasts = np.zeros((years, len(fit.coefficients)))
    contrasts[:, 0] = 1.0
    contrasts[:, fit.columns[YEAR,]] = coding = term_coding((years,)).toarray()
    if sampled_only := not fit.information.estimable(contrasts).all():
        contrasts[:] = _mean_sampled_row(sets, list(fit.columns)[1:])
        contrasts[:, fit.columns[YEAR,]] = coding
    if not fit.information.estimable(contrasts).all():
        others = ", ".join(term_name(term) for term in fit.columns if term not in ((), (YEAR,)))
        raise AnalysisError(
            f"In the {sets.family.name} part, the year effects cannot be told apart from those of "
            f"{others}. Leave one of these out, or merge its levels."
        )
    return contrasts, sampled_only


def standard_errors(contrasts: FloatArray, fit: MixedFit) -> FloatArray:
    unscaled = np.sum(contrasts.T * fit.information.solve(contrasts.T), axis=0)
    return np.asarray(np.sqrt(fit.dispersion * unscaled))


def _mean_sampled_row(sets: Cells, terms: list[Term]) -> FloatArray:
    combination = np.zeros(sets.sets, np.int64)
    for name, factor in factors_of(sets.variables).items():
        if name != YEAR and (name,) in terms:
            joint = combination * len(factor.levels) + factor.codes
            combination = np.unique(joint, return_inverse=True)[1]
    counts = np.bincount(combination)
    return DesignMatrix(sets, terms).project(1 / counts[combination]) / len(counts)
