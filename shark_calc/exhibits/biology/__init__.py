"""Exhibits of life history, natural mortality, the life table and steepness."""

from shark_calc.exhibits.biology.curves import growth_and_maturity_figure, schedule_figure
from shark_calc.exhibits.biology.demography import (
    demography_figure,
    demography_table,
    elasticity_figure,
    life_table_runs_table,
    vital_rate_table,
)
from shark_calc.exhibits.biology.mortality import (
    constant_survival_table,
    estimator_table,
    prior_figure,
    survival_figure,
    survival_table,
)
from shark_calc.exhibits.biology.parameters import other_stocks_table, parameter_table
from shark_calc.exhibits.biology.specimens import specimen_summary
from shark_calc.exhibits.biology.steepness import feasible_figure, limits_table
from shark_calc.released import dusky_imports

__getattr__ = dusky_imports.biology_attribute
__all__ = [
    "constant_survival_table",
    "demography_figure",
    "demography_table",
    "elasticity_figure",
    "estimator_table",
    "feasible_figure",
    "growth_and_maturity_figure",
    "life_table_runs_table",
    "limits_table",
    "other_stocks_table",
    "parameter_table",
    "prior_figure",
    "schedule_figure",
    "specimen_summary",
    "survival_figure",
    "survival_table",
    "vital_rate_table",
]
