"""A standardized index: the proportion of positive sets times their catch rate."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization import index as formulas
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.choice import Choice, choose_terms
from shark_calc.fisheries.standardization.covariance import correlation_of_means
from shark_calc.fisheries.standardization.families import BINOMIAL, LOGNORMAL, POISSON
from shark_calc.fisheries.standardization.part import Part, fit_part, some_of
from shark_calc.fisheries.standardization.records import (
    YEAR,
    Factor,
    SetRecords,
    Term,
    factors_of,
    year_of,
)
from shark_calc.fisheries.standardization.selection import Rule
from shark_calc.fisheries.standardization.size import MOST_PARAMETERS, why_too_large


@dataclass(frozen=True)
class Method:
    """With no `rule`, every variable is kept. `interactions` are kept whatever the rule says.

    So are the `random_factors`, those of the records' factors that group sets, as trips do.
    """

    positive: Literal["lognormal", "poisson"] = "lognormal"
    rule: Rule | None = field(default_factory=Rule)
    interactions: Sequence[Term] = ()
    bias_correction: bool = True
    scale_dispersion: bool = True
    limit_multiplier: float = formulas.NORMAL_95
    random_factors: Sequence[str] = ()
    most_parameters: int = MOST_PARAMETERS


@dataclass(frozen=True)
class Standardization:
    """The arrays are by year, except `used`, which marks the records that had every value.

    `nominal` is the mean of the sets' catch rates. `notes` state every special treatment.
    """

    years: IntArray
    sets: IntArray
    positives: IntArray
    nominal: FloatArray
    proportion: FloatArray
    index: FloatArray
    cv: FloatArray
    lower: FloatArray
    upper: FloatArray
    presence: Part
    positive: Part
    used: BoolArray
    notes: Sequence[str]


def standardize(records: SetRecords, method: Method | None = None) -> Standardization:
    """Catch per unit effort by year, with the effects of the other variables removed.

    >>> records = SetRecords.of([1, 1, 1, 1, 2, 2], catch=[0, 0, 2, 8, 3, 3], effort=[1] * 6)
    >>> standardize(records, Method(bias_correction=False)).index.round(6)
    array([2., 3.])
    """
    method = method or Method()
    used, complete = records.is_complete, _usable_sets(records, method)
    caught = complete.catch > 0
    year = year_of(complete.variables)
    parts = [
        fit_part(
            sets,
            choose_fixed_terms(sets, method),
            year.levels,
            method.scale_dispersion,
            method.random_factors,
        )
        for sets in _two_parts(complete, method.positive)
    ]
    presence, positive = parts
    sets, positives = np.bincount(year.codes), np.bincount(year.codes, caught).astype(np.int64)
    proportion, proportion_cv = _proportion(presence, complete)
    rate, rate_cv = _positive_rate(positive, method)
    index = np.where(positives > 0, proportion * rate, 0.0)
    shared = 2 * correlation_of_means(presence, positive) * proportion_cv * rate_cv
    cv = np.sqrt(proportion_cv**2 + rate_cv**2 + shared)
    years = np.array(year.levels, dtype=np.int64)
    notes = _record_notes(records, complete) + _year_notes(years, sets, positives, presence)
    for part in parts:
        notes += [f"{part.fitted_sets.family.name.capitalize()} part: {n}" for n in part.notes]
    nominal = np.bincount(year.codes, complete.catch / complete.effort) / sets
    lower, upper = formulas.lognormal_limits(index, cv, method.limit_multiplier)
    return Standardization(
        years, sets, positives, nominal, proportion, index, cv, lower, upper,
        presence, positive, used, notes,
    )  # fmt: skip


def _usable_sets(records: SetRecords, method: Method) -> SetRecords:
    """The sets that have every value, if a model of them can be attempted."""
    free = factors_of(records.variables).keys() - {YEAR}.union(*method.interactions)
    if stray := [name for name in method.random_factors if name not in free]:
        raise AnalysisError(
            f"{stray[0]} cannot be random. Name a factor other than year that is in no interaction."
        )
    used = records.is_complete
    complete = records if used.all() else records[used]
    if not (complete.catch > 0).any():
        raise AnalysisError("No complete set has a catch above zero. Check the columns named.")
    if why := why_too_large(
        complete.variables, method.interactions, method.random_factors, method.most_parameters
    ):
        raise AnalysisError(" ".join(why))
    return complete


def choose_fixed_terms(sets: Cells, method: Method) -> Choice:
    """The choice takes the sets as independent, and so ignores the random factors."""
    variables = {n: v for n, v in sets.variables.items() if n not in method.random_factors}
    return choose_terms(
        replace(sets, variables=variables),
        method.rule,
        method.interactions,
        method.scale_dispersion,
        method.most_parameters,
    )


def _two_parts(records: SetRecords, positive: str) -> tuple[Cells, Cells]:
    # Both parts are read at the same point: the mean of each covariate over all sets.
    variables = {
        name: values if isinstance(values, Factor) else _centred(values)
        for name, values in records.variables.items()
    }
    caught = records.catch > 0
    presence = Cells.of_sets(BINOMIAL, variables, caught.astype(float), np.ones(len(caught)))
    variables = {name: values[caught] for name, values in variables.items()}
    catch, effort = records.catch[caught], records.effort[caught]
    if positive == "poisson":
        return presence, Cells.of_sets(POISSON, variables, catch, effort)
    return presence, Cells.of_sets(
        LOGNORMAL, variables, np.log(catch / effort), np.ones(len(catch))
    )


def _centred(values: FloatArray) -> FloatArray:
    return (values - values.mean()) / values.std() if np.ptp(values) else np.zeros_like(values)


def _proportion(presence: Part, records: SetRecords) -> tuple[FloatArray, FloatArray]:
    """The model's proportion or, where its logit is infinite, the observed one."""
    modelled = formulas.modelled_proportion(presence.means, presence.errors)
    held = np.isfinite(presence.means)
    caught, year = records.catch > 0, year_of(records.variables).codes
    # As in the model's means, levels where nothing was ever caught do not count.
    counted = np.ones_like(caught)
    if not held.all():
        for name, factor in factors_of(records.variables).items():
            if name != YEAR and (name,) in presence.choice.terms:
                counted &= (np.bincount(factor.codes, caught) > 0)[factor.codes]
    positives, sets = (np.bincount(year, rows).astype(float) for rows in (caught, counted))
    observed = formulas.observed_proportion(positives, sets)
    return np.where(held, modelled[0], observed[0]), np.where(held, modelled[1], observed[1])


def _positive_rate(part: Part, method: Method) -> tuple[FloatArray, FloatArray]:
    if part.model and method.positive == "lognormal" and method.bias_correction:
        variance, df = part.model.dispersion + part.model.factor_variance, part.model.residual_df
        return formulas.lognormal_mean(part.means, part.errors, variance, df)
    return formulas.plain_mean(part.means, part.errors)


def _record_notes(records: SetRecords, complete: SetRecords) -> list[str]:
    if not (lost := len(records.catch) - len(complete.catch)):
        return []
    counts = [f"{n}: {rows.sum()}" for n, rows in records.missing.items() if rows.any()]
    notes = [
        f"{lost} of {len(records.catch)} sets are left out for a missing value "
        f"({', '.join(counts)})."
    ]
    if gone := set(year_of(records.variables).levels) - set(year_of(complete.variables).levels):
        notes.append(f"No complete set remains in {some_of(sorted(gone))}, so there is no index.")
    return notes


def _year_notes(years: IntArray, sets: IntArray, positives: IntArray, presence: Part) -> list[str]:
    none, every = positives == 0, positives == sets
    treatments = {
        "No set is positive in {}: the index is zero, and has no CV or limits.": none,
        "Every set is positive in {}: the proportion positive is taken as 1.": every,
        "The logit is infinite in {}: the observed proportion positive is used.": (
            np.isnan(presence.means) & ~none & ~every
        ),
    }
    return [text.format(some_of(years[at].tolist())) for text, at in treatments.items() if at.any()]
