"""Exhibits of the `details` of a run, which each names as "model/scenario"."""

from shark_calc.exhibits.imported.biology import life_history_figure, selectivity_figure
from shark_calc.exhibits.imported.catch import catch_figure, catch_table, data_figure
from shark_calc.exhibits.imported.comparison import (
    overlay_figure,
    sensitivity_sentence,
    sensitivity_table,
)
from shark_calc.exhibits.imported.compositions import (
    composition_figure,
    composition_residual_figure,
    mean_size_fit_figure,
)
from shark_calc.exhibits.imported.estimates import (
    estimates_table,
    likelihood_table,
    parameter_table,
    settings_table,
)
from shark_calc.exhibits.imported.forecast import forecast_sentence, forecast_table
from shark_calc.exhibits.imported.history import (
    history_figure,
    index_figure,
    index_residual_figure,
    recruitment_figure,
)
from shark_calc.exhibits.imported.refits import jitter_figure, jitter_sentence, profile_figure
from shark_calc.exhibits.imported.words import (
    catch_sentence,
    cautions,
    first_run,
    fit_sentence,
    measures_sentence,
    outlook,
    program,
    result_sentence,
)

__all__ = [
    "catch_figure",
    "catch_sentence",
    "catch_table",
    "cautions",
    "composition_figure",
    "composition_residual_figure",
    "data_figure",
    "estimates_table",
    "first_run",
    "fit_sentence",
    "forecast_sentence",
    "forecast_table",
    "history_figure",
    "index_figure",
    "index_residual_figure",
    "jitter_figure",
    "jitter_sentence",
    "life_history_figure",
    "likelihood_table",
    "mean_size_fit_figure",
    "measures_sentence",
    "outlook",
    "overlay_figure",
    "parameter_table",
    "profile_figure",
    "program",
    "recruitment_figure",
    "result_sentence",
    "selectivity_figure",
    "sensitivity_sentence",
    "sensitivity_table",
    "settings_table",
]
