"""Exhibits of any model, drawn from its `ModelFit`."""

from shark_calc.exhibits.models.checks import checks_sentence
from shark_calc.exhibits.models.comparison import comparison_figure
from shark_calc.exhibits.models.densities import prior_posterior_figure
from shark_calc.exhibits.models.estimates import estimates_table, interval, ratio
from shark_calc.exhibits.models.fits import fit_figure, residual_figure
from shark_calc.exhibits.models.likelihood import likelihood_table
from shark_calc.exhibits.models.priors import prior_table
from shark_calc.exhibits.models.projections import projection_table
from shark_calc.exhibits.models.settings import settings_table
from shark_calc.exhibits.models.trajectories import trajectory_figure

__all__ = [
    "checks_sentence",
    "comparison_figure",
    "estimates_table",
    "fit_figure",
    "interval",
    "likelihood_table",
    "prior_posterior_figure",
    "prior_table",
    "projection_table",
    "ratio",
    "residual_figure",
    "settings_table",
    "trajectory_figure",
]
