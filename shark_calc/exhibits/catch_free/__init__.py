"""Exhibits of the catch-free model. Each takes the scenarios that it shows."""

from shark_calc.exhibits.catch_free.assumptions import mortality_figure, prior_figure
from shark_calc.exhibits.catch_free.history import (
    fits_figure,
    history_figure,
    projection_figure,
)
from shark_calc.exhibits.catch_free.tables import (
    estimates_table,
    modes_table,
    posterior_table,
    projection_table,
)
from shark_calc.exhibits.catch_free.uncertainty import posterior_figure, profile_figure
from shark_calc.exhibits.catch_free.words import checks_sentence, effort_words, weight_sentence

__all__ = [
    "checks_sentence",
    "effort_words",
    "estimates_table",
    "fits_figure",
    "history_figure",
    "modes_table",
    "mortality_figure",
    "posterior_figure",
    "posterior_table",
    "prior_figure",
    "profile_figure",
    "projection_figure",
    "projection_table",
    "weight_sentence",
]
