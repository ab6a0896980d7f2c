"""How a `ModelFit` shows itself in a notebook."""

from collections.abc import Callable
from html import escape

from matplotlib import rc_context

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import AnalysisError
from shark_calc.exhibits import pictures
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.models.densities import draw_densities
from shark_calc.exhibits.models.estimates import interval_cells, number_cell, quantity_cell
from shark_calc.exhibits.models.fits import draw_index_fits, draw_residuals
from shark_calc.exhibits.models.kobe import KobePanel, draw_kobe
from shark_calc.exhibits.models.labels import (
    estimator_words,
    fault_note,
    method_note,
    proxy_note,
    with_unit,
)
from shark_calc.exhibits.models.trajectories import draw_trajectories
from shark_calc.exhibits.table import build_table


def _draw_status(fit: ModelFit) -> FigureExhibit:
    """With the words that a book's caption would give."""
    exhibit = draw_trajectories([fit])
    bands = "" if fit.draws is None and fit.standard_errors is None else " Bands are 80% intervals."
    exhibit.figure.supxlabel(f"Estimates are {estimator_words(fit)}.{bands}")
    return exhibit


_PLOTS: dict[str, Callable[[ModelFit], FigureExhibit]] = {
    "status": _draw_status,
    "kobe": lambda fit: draw_kobe([KobePanel.of(fit)]),
    "indices": draw_index_fits,
    "residuals": draw_residuals,
    "priors": lambda fit: draw_densities([fit]),
}


def summary(fit: ModelFit) -> TableExhibit:
    rows = [
        quantity_cell(row) | {"Estimate": number_cell(row)} | interval_cells(row)
        for _, row in fit.estimates.iterrows()
    ]
    measures, failed = fit.measures, int((~fit.checks["passed"]).sum())
    notes = [
        *filter(None, [fault_note(fit), method_note(fit), proxy_note(fit)]),
        f"{measures.stock_symbol} is {with_unit(measures.stock_size, measures.stock_unit)}, and "
        f"{measures.fishing_symbol} is {with_unit(measures.fishing, measures.fishing_unit)}.",
    ]
    if measures.depletion != measures.stock_size:
        notes.append(f"{measures.depletion_symbol} compares {measures.depletion}.")
    if len(fit.checks):
        notes.append(f"The fit failed {failed or 'none'} of its {len(fit.checks)} checks.")
    return build_table(rows, notes=notes)


def plot(fit: ModelFit, kind: str) -> FigureExhibit:
    if kind not in _PLOTS:
        raise AnalysisError(f"There is no plot {kind!r}. Use one of {', '.join(_PLOTS)}.")
    with rc_context():  # The house style must not reach the caller's own figures.
        return _PLOTS[kind](fit)


def as_html(fit: ModelFit) -> str:
    """Its warnings, its summary, its status by year and its fit to the indices."""
    parts = [f"<p><strong>{escape(fit.label)}</strong>, {fit.first_year} to {fit.last_year}</p>"]
    parts += [f"<p><strong>{escape(fault_note(fit))}</strong></p>"] if fit.faults else []
    parts += [f"<p><strong>Warning.</strong> {escape(warning)}</p>" for warning in fit.warnings]
    parts.append(summary(fit).gt.as_raw_html())
    for kind in ("status", "indices") if len(fit.index_fits) else ("status",):
        exhibit = plot(fit, kind)
        parts.append(pictures.as_html_image(exhibit.figure, exhibit.alt))
    return "".join(f"<div>{part}</div>" for part in parts)
