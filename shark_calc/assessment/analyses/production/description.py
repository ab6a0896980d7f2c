"""The parts of a `ModelFit` that both production models fill alike."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.production import frames
from shark_calc.assessment.analyses.production.stock import ProductionInputs
from shark_calc.assessment.fit_tables import EstimateRow, estimate_row
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.used_priors import prior_row
from shark_calc.assessment.used_settings import setting_rows
from shark_calc.inference.estimate import Check
from shark_calc.inputs.production_stock import StockSettings
from shark_calc.models.production.indicators import Trajectories


def measures(unit: str) -> Measures:
    return Measures(
        stock_size="biomass",
        stock_unit=unit,
        fishing="the harvest rate",
        depletion_symbol="B/K",
        catch_unit=unit,
    )


def _labels_and_units(stock: ProductionInputs, unit: str) -> dict[str, tuple[str, str]]:
    return {
        "K": ("K", unit),
        "r": ("r", "per year"),
        "initial_depletion": (f"B_{{{stock.years[0]}}}/K", ""),
        "C0": ("Early catch, C_{0}", f"{unit} a year"),
        "process_variance": ("Process variance, σ^{2}", ""),
        "observation_variance": ("Estimated index variance", ""),
    }


def describe_fit(
    settings: StockSettings,
    stock: ProductionInputs,
    unit: str,
    history: Trajectories,
    drawn: Mapping[str, FloatArray],
    results: Sequence[Result],
    verdicts: Sequence[Check],
    *,
    index_fits: pd.DataFrame,
    idle: Collection[str] = (),
    **own: Any,
) -> ModelFit:
    """`history` and `drawn`, its parameters, are equally weighted draws.

    `idle` names the settings that had no effect, and `own` has the model's other parts of the fit.
    """
    draws, worked_out = frames.draws_frame(history), _worked_out(settings, stock, index_fits)
    return ModelFit(
        trajectory=frames.trajectory_frame(history),
        measures=measures(unit),
        estimator="posterior_median",
        draws=draws,
        estimates=_estimates(stock, unit, results, drawn, draws),
        index_fits=index_fits,
        priors=_priors(settings, stock, unit),
        settings=fit_tables.settings_frame(setting_rows(settings, worked_out, idle)),
        checks=fit_tables.checks_frame(verdicts),
        catch=stock.recorded_catch,
        warnings=(*stock.warnings, *fit_tables.remedies(verdicts)),
        **own,
    )


def _priors(settings: StockSettings, stock: ProductionInputs, unit: str) -> pd.DataFrame:
    names, rows = _labels_and_units(stock, unit), []
    for name, prior in stock.priors.items():
        (label, in_unit), written = names[name], getattr(settings.priors, name)
        is_stated = written is not None and name in settings.priors.model_fields_set
        rows.append(prior_row(name, label, prior, written, in_unit, is_stated))
    return fit_tables.priors_frame(rows)


def _worked_out(
    settings: StockSettings, stock: ProductionInputs, index_fits: pd.DataFrame
) -> dict[str, Any]:
    """The settings that a run took from its data or from the life table."""
    values: dict[str, Any] = {
        "series": list(index_fits["series"].unique()),
        "first_year": int(stock.years[0]),
    }
    if settings.bmsy_over_k == "life_table":
        values["bmsy_over_k"] = f"{stock.curve.bmsy_over_k:.3f}, from the life table"
    return values


def _estimates(
    stock: ProductionInputs,
    unit: str,
    results: Sequence[Result],
    parameters: Mapping[str, FloatArray],
    draws: pd.DataFrame,
) -> pd.DataFrame:
    """Medians: under a vague prior for stock size, a mean follows the far tail."""
    now = draws[draws["year"] == stock.years[-1]]
    # The same draws as `now`, so that chance does not set one row's limits against another's.
    kept = fit_tables.evenly_spaced(len(parameters["K"]), len(now))
    few = {name: values[kept] for name, values in parameters.items()}
    return fit_tables.estimates_frame(_estimate_rows(stock, unit, Output(results), few, now))


def _estimate_rows(
    stock: ProductionInputs,
    unit: str,
    found: Output,
    draws: Mapping[str, FloatArray],
    now: pd.DataFrame,
) -> Iterator[EstimateRow]:
    def median(name: str, label: str, values: Any, unit: str = "", key: Any = "") -> EstimateRow:
        return estimate_row(name, label, found.number(name, "median", key), values, unit, key)

    for name, (label, in_unit) in _labels_and_units(stock, unit).items():
        if name in draws and not name.endswith("_variance"):
            yield median(name, label, draws[name], in_unit)
    if "process_variance" in draws:
        yield median("process_sd", "Process SD, σ", np.sqrt(draws["process_variance"]))
    curve, last = stock.curve, stock.years[-1]
    k, r = (found.number(name, "median") for name in ("K", "r"))
    yield median("MSY", "MSY", curve.msy(draws["r"], draws["K"]), f"{unit} a year")
    yield estimate_row("Bmsy", "B_{MSY}", curve.bmsy(k), curve.bmsy(draws["K"]), unit)
    yield estimate_row("Fmsy", "F_{MSY}", curve.fmsy(r), curve.fmsy(draws["r"]), "per year")
    yield median("biomass", f"B_{{{last}}}", now["biomass"], unit, last)
