"""One run's last year against the thresholds."""

from dataclasses import replace

import pandas as pd

from shark_calc.assessment.fit_tables import INTERVAL
from shark_calc.assessment.measures import unit_at_level
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.inference.estimate import Estimate
from shark_calc.inputs.sections.status import Settings
from shark_calc.models.status import one_minus_m, quantile, status_probabilities

_NOT_AT_MSY = ("year", "depletion")


def setup(settings: Settings, model: Output, life_history: Output | None) -> Output:
    years = len(model.fit.trajectory if model.fit else model.frames.get("years", ()))
    if 0 < years < settings.f_years:
        raise AnalysisError(f'The model has {years} years. Lower "f_years".')
    return Output()


def run(settings: Settings, model: Output, life_history: Output | None) -> Output:
    setup(settings, model, life_history)
    fit = model.require_fit()
    output = _classified(settings, fit, minimum_stock_size(settings, life_history))
    unit = unit_at_level(fit.measures)
    results = [r if r.quantity in _NOT_AT_MSY else replace(r, unit=unit) for r in output.results]
    return replace(output, results=results)


def _classified(settings: Settings, fit: ModelFit, threshold: float) -> Output:
    """A run without draws has no probabilities. It gets 1 or 0 as each state's `estimate`."""
    point = last_year(fit.trajectory.assign(draw=0), settings.f_years)
    results = [Result("minimum_stock_size", threshold), Result("year", fit.last_year)]
    if fit.draws is None:
        states = _states(point, threshold, settings.f_limit)
        known = {**point.iloc[0], **{name: share.value for name, share in states.items()}}
        results += [Result(name, x, "estimate") for name, x in known.items()]
        for name in point.columns.drop("f_ratio") if settings.f_years > 1 else point.columns:
            limits = {end: fit.estimates.at[name, f"{end}_80"] for end in INTERVAL}
            results += [Result(name, x, end) for end, x in limits.items() if pd.notna(x)]
        return Output(results)
    draws = last_year(fit.draws, settings.f_years)
    for name, estimate in point.iloc[0].items():
        values = draws[name].to_numpy()
        results.append(Result(name, estimate, "estimate", mc_error=quantile(values, 0.5).mc_error))
        for statistic, probability in INTERVAL.items():
            limit = quantile(values, probability)
            results.append(Result(name, limit.value, statistic, mc_error=limit.mc_error))
    results += [
        Result(name, chance.value, "probability", mc_error=chance.mc_error)
        for name, chance in _states(draws, threshold, settings.f_limit).items()
    ]
    return Output(results, {"draws": draws})


def _states(now: pd.DataFrame, threshold: float, f_limit: float) -> dict[str, Estimate]:
    ratios = now["stock_ratio"].to_numpy(), now["f_ratio"].to_numpy()
    return status_probabilities(*ratios, threshold, f_limit)


def last_year(draws: pd.DataFrame, f_years: int) -> pd.DataFrame:
    """For each draw, the stock in the last year and F averaged over the last `f_years`."""
    last = draws["year"].max()
    stock = draws[draws["year"] == last].set_index("draw").filter(["depletion", "stock_ratio"])
    recent = draws[draws["year"] > last - f_years]
    return stock.assign(f_ratio=recent.groupby("draw")["f_ratio"].mean())


def minimum_stock_size(settings: Settings, life_history: Output | None) -> float:
    if settings.minimum_stock_size != "one_minus_m":
        return settings.minimum_stock_size
    if life_history is None:
        return one_minus_m(settings.natural_mortality or 0.0)
    life = life_history.state
    return one_minus_m(float(life.mortality_at(life.ages[1:]).mean()))
