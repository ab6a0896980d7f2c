"""The covariance of the two parts' yearly means, through the random terms that they share.

An area that is rich in one year raises both the chance of a catch and its size. Limits that take
the parts as independent are then too narrow.
"""

import math
from collections.abc import Hashable, Mapping
from itertools import product

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.fisheries.standardization.part import Part
from shark_calc.fisheries.standardization.records import Term, factors_of


def correlation_of_means(presence: Part, positive: Part) -> FloatArray:
    """By year; zero where the parts share no random term, or one has no mean.

    A part's scores are Qu plus its own noise, so the product of the two parts' scores has
    expectation σ₁₂ tr(Q₁Q₂), which gives the covariance σ₁₂ of their random effects u.
    """
    covariance = np.zeros(len(presence.means))
    if not (presence.model and positive.model):
        return covariance
    first, second = presence.model, positive.model
    for one, other in product(first.variances, second.variances):
        bound = math.sqrt(first.variances[one] * second.variances[other])
        if set(one) != set(other) or bound == 0:
            continue
        ones, others = _columns(presence, one), _columns(positive, other)
        i, j = ([side[cell] for cell in ones if cell in others] for side in (ones, others))
        a, b = first.response, second.response
        trace = (a.precision[i][:, i] * b.precision[j][:, j]).sum()
        if trace > 0:
            shared = np.clip(a.scores[i] @ b.scores[j] / trace, -bound, bound)
            moves = presence.contrasts @ a.loadings[:, i], positive.contrasts @ b.loadings[:, j]
            covariance += shared * np.sum(moves[0] * moves[1], axis=1)
    return np.nan_to_num(covariance / (presence.errors * positive.errors))


def _columns(part: Part, term: Term) -> Mapping[Hashable, int]:
    """Each of the term's cells, by its levels, and its place among the random effects."""
    if not part.model:
        return {}
    factors = factors_of(part.fitted_sets.variables)
    cells: list[tuple[Term, Hashable]] = [
        (random, frozenset(levels))
        for random in part.model.variances
        for levels in product(
            *([(name, at) for at in factors[name].levels] for name in random if name in factors)
        )
    ]
    return {cell: column for column, (random, cell) in enumerate(cells) if random == term}
