"""Exhibits of catch-rate standardization. Each shows one survey or, by default, all real ones."""

from shark_calc.exhibits.standardization.diagnostics import diagnostics_figure, length_figure
from shark_calc.exhibits.standardization.indices import index_figure, index_table, treatments
from shark_calc.exhibits.standardization.models import deviance_table, model_table, tests_table

__all__ = [
    "deviance_table",
    "diagnostics_figure",
    "index_figure",
    "index_table",
    "length_figure",
    "model_table",
    "tests_table",
    "treatments",
]
