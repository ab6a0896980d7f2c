"""Exhibits of any model, drawn from the frames that every model returns."""

from shark_calc.exhibits.models.comparison import comparison_figure
from shark_calc.exhibits.models.fits import fit_figure, residual_figure
from shark_calc.exhibits.models.trajectories import trajectory_figure

__all__ = ["comparison_figure", "fit_figure", "residual_figure", "trajectory_figure"]
