"""Exhibits of any model, drawn from its settings and the frames that every model returns."""

from shark_calc.exhibits.models.comparison import comparison_figure
from shark_calc.exhibits.models.estimates import estimates_table, interval, projection_table, ratio
from shark_calc.exhibits.models.fits import fit_figure, residual_figure
from shark_calc.exhibits.models.priors import prior_table
from shark_calc.exhibits.models.settings import settings_table
from shark_calc.exhibits.models.trajectories import trajectory_figure

__all__ = [
    "comparison_figure",
    "estimates_table",
    "fit_figure",
    "interval",
    "prior_table",
    "projection_table",
    "ratio",
    "residual_figure",
    "settings_table",
    "trajectory_figure",
]
