"""Whether a model is too large to fit, known from its factors' levels before anything is built."""

import math
from collections.abc import Sequence

from shark_calc.fisheries.standardization.records import (
    YEAR,
    Term,
    Variables,
    factors_of,
    term_name,
)

# Memory grows with the square of this, and time with its cube.
MOST_PARAMETERS = 5000
# Only the largest random factor is absorbed. The others' matrix is inverted hundreds of times.
_MOST_OTHER_RANDOM_LEVELS = 1000
_MOST_LEVELS_BY_PARAMETERS = 50_000_000
AS_RANDOM = 'move it to "random_factors" (on a command line, write {name}:random)'


def parameter_count(variables: Variables, terms: Sequence[Term]) -> int:
    """The columns of a model of these terms. An interaction with year has one for each cell."""
    levels = {name: len(factor.levels) for name, factor in factors_of(variables).items()}
    return 1 + sum(
        math.prod(levels[n] - (len(term) == 1 or YEAR not in term) for n in term if n in levels)
        for term in terms
    )


def why_too_large(
    variables: Variables, interactions: Sequence[Term], random: Sequence[str], most: int
) -> tuple[str, str] | None:
    """The cause and the remedy, if the model of every variable and these interactions is so."""
    levels = {name: len(factor.levels) for name, factor in factors_of(variables).items()}
    terms = [*((name,) for name in variables if name not in random), *interactions]
    count = parameter_count(variables, terms)
    alone = [name for name, f in factors_of(variables).items() if len(f.levels) == len(f.codes)]
    for name in alone:
        if name in random or (name != YEAR and count > most):
            return (
                f"{name} has a different level in each of the {levels[name]:,} sets, so it cannot "
                "explain their catches.",
                'Leave it out. If it is a measurement, move it to "covariates" (on a command line, '
                f"write {name}:continuous).",
            )
    if count > most:
        largest = max(terms, key=lambda term: parameter_count(variables, [term]))
        size = " × ".join(f"{levels[name]:,}" for name in largest if name in levels)
        remedy = "Leave out that interaction, or merge levels."
        if len(largest) == 1:
            remedy = (
                "If it groups sets, as a trip or a vessel does, fit it as a random effect: "
                f"{AS_RANDOM.format(name=largest[0])}. Otherwise merge its levels or leave it out."
            )
        return (
            f"{term_name(largest)} has {size} levels, so the model would have {count:,} parameters "
            f'and need {count**2 * 8 / 1e9:.2g} GB for each matrix. "most_parameters" is {most:,}.',
            remedy,
        )
    if not random:
        return None
    *others, absorbed = sorted(random, key=levels.__getitem__)
    if (other_levels := sum(levels[name] for name in others)) > _MOST_OTHER_RANDOM_LEVELS:
        return (
            f"beside {absorbed}, the random factors have {other_levels:,} levels, and only "
            f"{_MOST_OTHER_RANDOM_LEVELS:,} can be fitted.",
            f"Leave out {others[-1]} or {absorbed}.",
        )
    if levels[absorbed] * (count + other_levels) > _MOST_LEVELS_BY_PARAMETERS:
        return (
            f"the {levels[absorbed]:,} levels of {absorbed} are too many for a model of "
            f"{count + other_levels:,} other effects.",
            f"Leave out {absorbed}, or the factor with the next most levels.",
        )
    return None
