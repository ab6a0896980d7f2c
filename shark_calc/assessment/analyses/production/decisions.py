"""The decision table of any production model: what each constant catch leads to."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.projections import projections_frame
from shark_calc.inputs.production_stock import ProjectionSettings
from shark_calc.models.production.projection import ProductionState

SEVERE_DEPLETION = 0.2


def decision_results(
    state: ProductionState,
    settings: ProjectionSettings,
    last_year: int,
    last_catch: float,
    last_depletion: FloatArray,
    mean: Callable[[Any], Any],
) -> tuple[list[Result], pd.DataFrame]:
    """The results, and the "decisions" frame that lists their catch, year and quantity.

    `mean` turns one value (or true or false) for each of the state's draws into an `Estimate`.
    """
    results, rows = [], []
    horizons = sorted(set(settings.horizons))
    for multiple in sorted(set(settings.catch_multiples)):
        catch = multiple * (settings.reference_catch or last_catch)
        stock_ratio, _ = state.project("catch", catch, horizons[-1])
        quantity = f"depletion_at_{multiple:g}x_catch"
        for horizon in horizons:
            ratio, year = stock_ratio[:, horizon - 1], last_year + horizon
            depletion = ratio * state.curve.bmsy_over_k
            outcomes = {
                "mean": depletion,
                "p_below_0.2": depletion < SEVERE_DEPLETION,
                "p_above_bmsy": ratio > 1,
                "p_above_current": depletion > last_depletion,
            }
            for statistic, values in outcomes.items():
                estimate = mean(values)
                results.append(
                    Result(quantity, estimate.value, statistic, year, mc_error=estimate.mc_error)
                )
            rows.append((multiple, catch, year, quantity))
    return results, pd.DataFrame(rows, columns=["multiple", "catch", "year", "quantity"])


def with_projections(fit: ModelFit, decisions: pd.DataFrame, results: list[Result]) -> ModelFit:
    """The fit with its decision table, whose probabilities are these results, from all draws."""
    assert fit.projector is not None
    plans = decisions.drop_duplicates(["catch", "year"]).rename(columns={"catch": "level"})
    horizons = (plans["year"].unique() - fit.last_year).tolist()
    table = projections_frame(
        fit.projector, "catch", plans["level"].unique(), fit.last_year, horizons
    ).merge(plans[["level", "year", "quantity"]])
    number = Output(results).number
    chances = {
        statistic: [number(row.quantity, statistic, row.year) for row in table.itertuples()]
        for statistic in ("p_below_0.2", "p_above_bmsy", "p_above_current")
    }
    return replace(fit, projections=table.assign(**chances))
