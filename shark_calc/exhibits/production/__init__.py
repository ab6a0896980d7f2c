"""Exhibits of surplus production models. Each takes the analysis and scenario that it shows."""

from shark_calc.exhibits.models import (
    checks_sentence,
    comparison_figure,
    fit_figure,
    prior_posterior_figure,
    residual_figure,
    trajectory_figure,
)
from shark_calc.exhibits.production.history import biomass_and_indices_figure
from shark_calc.exhibits.production.posterior import joint_posterior_figure
from shark_calc.exhibits.production.tables import decision_table, posterior_table, status_table
from shark_calc.exhibits.production.words import shape_sentence

__all__ = [
    "biomass_and_indices_figure",
    "checks_sentence",
    "comparison_figure",
    "decision_table",
    "fit_figure",
    "joint_posterior_figure",
    "posterior_table",
    "prior_posterior_figure",
    "residual_figure",
    "shape_sentence",
    "status_table",
    "trajectory_figure",
]
