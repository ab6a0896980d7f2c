"""One part of a delta model, from its chosen terms to its yearly means."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.choice import Choice
from shark_calc.fisheries.standardization.design import DesignMatrix
from shark_calc.fisheries.standardization.effects import (
    TypeThreeTest,
    standard_errors,
    type_three_tests,
    year_contrasts,
)
from shark_calc.fisheries.standardization.families import LOGNORMAL, POISSON
from shark_calc.fisheries.standardization.glm import unmixed_rows
from shark_calc.fisheries.standardization.mixed import MixedFit, fit_mixed
from shark_calc.fisheries.standardization.records import YEAR, factors_of, term_name, year_of

_MOST_NAMED = 8


@dataclass(frozen=True)
class Part:
    """`means` and `errors` are on the link scale, and NaN in years that the model does not hold.

    `contrasts` are the weights that give the means from the model's coefficients.
    `fitted_sets` leave out any whose logit is infinite; if that is all of them, `model` is None.
    `log_likelihood`, `aic` and `bic` are those of the chosen terms, all fixed.
    """

    choice: Choice
    fitted_sets: Cells
    model: MixedFit | None
    means: FloatArray
    errors: FloatArray
    contrasts: FloatArray
    tests: Sequence[TypeThreeTest]
    log_likelihood: float
    aic: float
    bic: float
    notes: Sequence[str]

    @property
    def description(self) -> str:
        """The model's terms, as in "year + area + trip (random)"."""
        random = [t for t in self.model.variances if len(t) == 1] if self.model else []
        names = [*map(term_name, self.choice.terms), *(f"{name} (random)" for (name,) in random)]
        return " + ".join(names)


def fit_part(
    sets: Cells,
    choice: Choice,
    years: Sequence[int],
    scale_dispersion: bool,
    random_factors: Sequence[str] = (),
) -> Part:
    """Fit the chosen terms, with the interactions of year as random effects."""
    random = [term for term in choice.terms if len(term) > 1 and YEAR in term]
    fixed = [term for term in choice.terms if term not in random]
    random += [(name,) for name in random_factors]
    notes, fitted = list(choice.notes), sets
    if choice.fit.unmixed_sets and (unmixed := unmixed_rows(sets, DesignMatrix(sets, fixed))).any():
        fitted = sets.subset(~unmixed)
        notes += _unmixed_notes(sets, fitted, [term[0] for term in fixed], unmixed)
    means, errors, model = np.full(len(years), np.nan), np.full(len(years), np.nan), None
    contrasts = np.zeros((len(years), 0))
    if fitted.sets:
        estimate = sets.family is LOGNORMAL or (sets.family is POISSON and scale_dispersion)
        model = fit_mixed(fitted, fixed, random, estimate)
        held = np.isin(years, year_of(fitted.variables).levels)
        contrasts = np.zeros((len(years), len(model.coefficients)))
        contrasts[held], sampled_only = year_contrasts(fitted, model)
        means[held] = contrasts[held] @ model.coefficients
        errors[held] = standard_errors(contrasts[held], model)
        if sampled_only:
            notes.append(
                "Some combinations of levels were not sampled, so the yearly means average over "
                "those that were."
            )
        notes += [
            f"The variance of {term_name(term)} is estimated as zero, so that term has no effect."
            for term, variance in model.variances.items()
            if variance == 0
        ]
    log_likelihood = sets.family.log_likelihood(choice.fit.deviance, sets.response)
    parameters = choice.fit.parameters + (sets.family is LOGNORMAL)
    return Part(
        choice=choice,
        fitted_sets=fitted,
        model=model,
        means=means,
        errors=errors,
        contrasts=contrasts,
        tests=type_three_tests(model) if model else [],
        log_likelihood=log_likelihood,
        aic=-2 * log_likelihood + 2 * parameters,
        bic=-2 * log_likelihood + math.log(sets.sets) * parameters,
        notes=notes,
    )


def some_of(items: Sequence[object]) -> str:
    """The first few items, and how many more there are.

    >>> some_of(range(10))
    '0, 1, 2, 3, 4, 5, 6, 7 and 2 more'
    """
    more = f" and {len(items) - _MOST_NAMED} more" if len(items) > _MOST_NAMED else ""
    return ", ".join(map(str, items[:_MOST_NAMED])) + more


def _unmixed_notes(
    sets: Cells, fitted: Cells, names: Sequence[str], unmixed: BoolArray
) -> Iterator[str]:
    """Years are left to the index, which says what it does with them."""
    explained = np.zeros_like(unmixed)
    for name, factor in factors_of({name: sets.variables[name] for name in names}).items():
        kept = set(factors_of(fitted.variables)[name].levels)
        gone = [level for level in factor.levels if level not in kept]
        explained |= np.array([level not in kept for level in factor.levels])[factor.codes]
        if gone and kept and name != YEAR:
            yield (
                f"In {name} {some_of(gone)}, all sets are positive or none is. The logit is "
                f"infinite, so the yearly means average over the other levels of {name}."
            )
    if count := np.count_nonzero(unmixed & ~explained):
        yield f"{count} sets lie in cells of an interaction whose logit is infinite."
