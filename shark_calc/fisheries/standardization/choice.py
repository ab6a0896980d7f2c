"""Choosing the terms of one part from its sets."""

from collections.abc import Sequence
from dataclasses import dataclass

from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.design import DesignMatrix
from shark_calc.fisheries.standardization.families import LOGNORMAL, POISSON
from shark_calc.fisheries.standardization.glm import GlmFit, fit_glm
from shark_calc.fisheries.standardization.normal_equations import NormalEquations
from shark_calc.fisheries.standardization.records import YEAR, Term, factors_of, term_name
from shark_calc.fisheries.standardization.selection import (
    Deviance,
    Rule,
    Selector,
    Trial,
    entered_terms,
)
from shark_calc.fisheries.standardization.size import AS_RANDOM, MOST_PARAMETERS, parameter_count

# A factor with more levels, such as the vessel, is tried only as a main effect.
MOST_INTERACTING_LEVELS = 100


@dataclass(frozen=True)
class Choice:
    """The deviance table, the `terms` to keep, and their `fit` with every term fixed."""

    null: Deviance
    trials: Sequence[Trial]
    terms: Sequence[Term]
    fit: GlmFit
    notes: Sequence[str]


def choose_terms(
    sets: Cells,
    rule: Rule | None,
    interactions: Sequence[Term],
    scale_dispersion: bool,
    most_parameters: int = MOST_PARAMETERS,
) -> Choice:
    """Select by `rule` or, without one, keep every variable. `interactions` are always kept."""
    cells = sets.pooled((name,) for name in sets.variables)
    unusable = {name: why for name in sets.variables if (why := _why_unusable(cells, name))}
    notes = [f"{name} is left out: {why}." for name, why in unusable.items()]
    names = [name for name in sets.variables if name not in unusable]
    pairs = [pair for pair in interactions if not unusable.keys() & pair]
    forced = [*((name,) for pair in pairs for name in pair), *pairs]
    levels = {name: len(factor.levels) for name, factor in factors_of(sets.variables).items()}
    large = [name for name in names if levels.get(name, 0) > MOST_INTERACTING_LEVELS]
    fits: dict[tuple[Term, ...], GlmFit] = {(): fit_glm(cells, ())}
    too_large: dict[Term, int] = {}

    def evaluate(terms: tuple[Term, ...]) -> Deviance | None:
        interaction, parent = len(terms[-1]) > 1, fits[terms[:-1]]
        is_optional = interaction and terms[-1] not in forced
        if is_optional and set(terms[-1]) & set(large):
            return None
        if is_optional and (count := parameter_count(cells.variables, terms)) > most_parameters:
            too_large.setdefault(terms[-1], count)
            return None
        fit = fits[terms] = fits.get(terms) or fit_glm(cells, terms, parent)
        scaled = scale_dispersion and sets.family is POISSON and fit.pearson * fit.residual_df > 0
        infinite = fit.separated or (interaction and fit.unmixed_sets > parent.unmixed_sets)
        dispersion = fit.pearson / fit.residual_df if scaled else 1.0
        return Deviance(fit.deviance, fit.residual_df, dispersion, not infinite)

    null = Deviance(fits[()].deviance, fits[()].residual_df)
    selector = Selector(evaluate, null, sets.family is LOGNORMAL, rule or Rule())
    if rule:
        trials = selector.forward(names, forced)
    else:
        trials = selector.in_order([*((name,) for name in names), *pairs])
    entered = entered_terms(trials)
    if rule and rule.interactions:
        notes += [
            f"{name} has {levels[name]} levels, so its interactions are not tried."
            for name in large
            if (name,) in entered
        ]
    notes += [
        f"{term_name(term)} is not tried: the model would have {count:,} parameters, and "
        f'"most_parameters" is {most_parameters:,}.'
        for term, count in too_large.items()
    ]
    aliased = _aliased_terms(cells, entered)
    notes += [f"{term_name(term)} is left out: the other terms determine it." for term in aliased]
    return Choice(null, trials, [t for t in entered if t not in aliased], fits[entered], notes)


def _rank(cells: Cells, terms: Sequence[Term]) -> int:
    pooled = cells.pooled(terms)
    return NormalEquations(DesignMatrix(pooled, terms).gram(pooled.exposure)).rank


def _why_unusable(cells: Cells, name: str) -> str:
    if name == YEAR:
        return ""
    cells = cells.pooled([(YEAR,), (name,)])
    own = _rank(cells, [(name,)]) - 1
    if own == 0:
        return "it does not vary"
    if _rank(cells, [(YEAR,), (name,)]) < _rank(cells, [(YEAR,)]) + own:
        why = "its effect cannot be told apart from the year's"
        if own >= _rank(cells, [(YEAR,)]):
            why += f". If it groups sets, as a trip does, {AS_RANDOM.format(name=name)}"
        return why
    return ""


def _aliased_terms(cells: Cells, terms: Sequence[Term]) -> list[Term]:
    """The terms that add nothing to the others. Of two that are alike, the later one."""
    cells = cells.pooled(terms)
    design = DesignMatrix(cells, terms)
    gram = design.gram(cells.exposure)
    rank = NormalEquations(gram).rank
    if rank == design.width:
        return []
    aliased: list[Term] = []
    for term in reversed(terms):
        needed = term == (YEAR,) or any(set(term) < set(t) for t in terms if t not in aliased)
        without = gram.copy()
        without[design.columns[term], :] = without[:, design.columns[term]] = 0.0
        if not needed and NormalEquations(without).rank == rank:
            aliased.append(term)
            gram = without
    return aliased
