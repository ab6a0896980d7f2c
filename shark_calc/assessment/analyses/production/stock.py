"""From settings and earlier analyses to what a production model is fitted to."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.assessment.analyses.catch.totals import yearly_catch
from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, LogUniform, Prior, log_sd_from_cv
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.production_stock import LifeTablePrior, StockSettings
from shark_calc.models.production.dynamics import ProductionCurve


@dataclass(frozen=True)
class ProductionInputs:
    """`catch` is NaN in the years of the unknown catch C0. A fixed parameter's prior is a number.

    `indices` has year, series, index, cv, `position` in `years`, and `fitted` (false if peeled).
    `recorded_catch` has every year of the catch, in the model's years or not.
    """

    years: IntArray
    catch: FloatArray
    recorded_catch: pd.Series
    indices: pd.DataFrame
    priors: dict[str, Prior | float]
    curve: ProductionCurve
    warnings: list[str]


def prepare_stock(
    settings: StockSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    peel: int = 0,
) -> ProductionInputs:
    total = yearly_catch(catch)
    first = total.index[0] if settings.first_year is None else settings.first_year
    years = np.arange(first, total.index[-1] + 1)
    _check_years(settings, years, total)
    observed, warnings = _select_indices(indices.frames["indices"], settings.series, years)
    observed = observed.assign(
        position=observed["year"] - years[0], fitted=observed["year"] <= years[-1] - peel
    )
    peak = settings.bmsy_over_k
    if peak == "life_table":
        peak = _life_table(demography).number("inflection_point", "mean")
    catches = total.reindex(years).to_numpy(float)
    priors = _priors(settings, float(np.nanmax(catches)), demography)
    return ProductionInputs(
        years, catches, total, observed, priors, ProductionCurve.peaking_at(peak), warnings
    )


def _check_years(settings: StockSettings, years: IntArray, total: pd.Series) -> None:
    if not total.reindex(years).sum() > 0:
        raise AnalysisError(
            "There is no catch in the model's years, so nothing sets the scale of the stock. "
            'Check the catch and "first_year".'
        )
    begins = total.index[0]
    if years[0] < begins and not settings.priors.C0:
        raise AnalysisError(
            f"The model starts in {years[0]} but the catch in {begins}. Give a prior for the "
            'unknown early catch, "C0", or remove "first_year".'
        )
    if years[0] >= begins and settings.priors.C0:
        raise AnalysisError(
            f'The catch is known from {begins}, so the prior for "C0" applies to no year. '
            'Remove it (in a scenario, write "C0: null"), or set an earlier "first_year".'
        )
    if gaps := sorted(set(range(max(begins, years[0]), years[-1])) - set(total.index)):
        raise AnalysisError(f"There is no catch for {gaps[0]}. Give one, even if it is 0.")


def _select_indices(
    indices: pd.DataFrame, names: list[str] | None, years: IntArray
) -> tuple[pd.DataFrame, list[str]]:
    known = list(indices["series"].unique())
    for name in names or ():
        if name not in known:
            raise AnalysisError(f'There is no index named "{name}". {suggest(name, known)}')
    chosen = indices[indices["series"].isin(names or known)]
    inside = chosen["year"].between(years[0], years[-1])
    span = f"the model's years, {years[0]} to {years[-1]}"
    if not inside.any():
        raise AnalysisError(f"No index value lies in {span}. Check the years of both tables.")
    warnings = [
        f'{count} value(s) of the index "{name}" lie outside {span}, and are not fitted. '
        'To use them, extend the catch, or set "first_year" and a prior for "C0".'
        for name, count in chosen.loc[~inside, "series"].value_counts(sort=False).items()
    ]
    return chosen.loc[inside, ["year", "series", "index", "cv"]].reset_index(drop=True), warnings


def _priors(
    settings: StockSettings, largest_catch: float, demography: Output | None
) -> dict[str, Prior | float]:
    priors: dict[str, Prior | float] = {
        "K": LogUniform(lower=largest_catch, upper=1000 * largest_catch)
    }
    for name, written in settings.priors:
        if isinstance(written, LifeTablePrior):
            priors[name] = _life_table_prior(_life_table(demography))
        elif written is not None:
            prior = written.build()
            # Each of these parameters is positive, whatever the prior's own range.
            positive = not isinstance(prior, Prior) or prior.lower >= 0
            priors[name] = prior if positive else replace(prior, lower=0.0)
    return priors


def _life_table_prior(demography: Output) -> Lognormal:
    mean, cv = demography.number("r_prior", "mean"), demography.number("r_prior", "cv")
    if not cv > 0:
        raise AnalysisError(
            "The life table gives r no uncertainty, so it cannot serve as a prior. "
            "Let its vital rates vary, or state the prior for r directly."
        )
    return Lognormal.from_mean(mean, log_sd_from_cv(cv))


def _life_table(demography: Output | None) -> Output:
    if demography is None:
        raise AnalysisError('"life_table" needs the "demography" section. Add it.')
    return demography
