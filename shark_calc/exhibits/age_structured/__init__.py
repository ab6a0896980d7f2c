"""Tables and figures of the age-structured model with catches. `runs` are its scenarios' names."""

from shark_calc.exhibits.age_structured.comparison import growth_sentence, productivity_table
from shark_calc.exhibits.age_structured.figures import (
    history_figure,
    parameter_figure,
    projection_figure,
    yield_figure,
)
from shark_calc.exhibits.age_structured.tables import gear_table, status_table
from shark_calc.exhibits.age_structured.words import cautions, status_sentence

__all__ = [
    "cautions",
    "gear_table",
    "growth_sentence",
    "history_figure",
    "parameter_figure",
    "productivity_table",
    "projection_figure",
    "status_sentence",
    "status_table",
    "yield_figure",
]
