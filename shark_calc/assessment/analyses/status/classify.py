"""One run's last year against the thresholds."""

import pandas as pd

from shark_calc.assessment.fit_tables import INTERVAL
from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.inference.estimate import Estimate
from shark_calc.inputs.sections.status import Settings
from shark_calc.models.status import one_minus_m, quantile, status_probabilities


def setup(settings: Settings, model: Output, life_history: Output | None) -> Output:
    years = len(model.fit.trajectory if model.fit else model.frames.get("years", ()))
    if 0 < years < settings.f_years:
        raise AnalysisError(f'The model has {years} years. Lower "f_years".')
    return Output()


def run(settings: Settings, model: Output, life_history: Output | None) -> Output:
    """A run without draws has no probabilities. It gets 1 or 0 as each state's `estimate`."""
    setup(settings, model, life_history)
    fit, threshold = model.require_fit(), minimum_stock_size(settings, life_history)
    point = last_year(fit.trajectory.assign(draw=0), settings.f_years)
    results = [Result("minimum_stock_size", threshold), Result("year", fit.last_year)]
    if fit.draws is None:
        states = _states(point, threshold, settings.f_limit)
        known = {**point.iloc[0], **{name: share.value for name, share in states.items()}}
        return Output(results + [Result(name, x, "estimate") for name, x in known.items()])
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
