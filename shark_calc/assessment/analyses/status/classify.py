"""One run's last year against the thresholds."""

import pandas as pd

from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.inputs.sections.status import Settings
from shark_calc.models.status import one_minus_m, quantile, status_probabilities

INTERVAL = {"lower": 0.1, "upper": 0.9}


def setup(settings: Settings, model: Output, life_history: Output | None) -> Output:
    if settings.f_years > (years := len(model.frames["trajectory"])):
        raise AnalysisError(f'The model has {years} years. Lower "f_years".')
    return Output()


def run(settings: Settings, model: Output, life_history: Output | None) -> Output:
    setup(settings, model, life_history)
    trajectory = model.frames["trajectory"]
    draws = last_year(model.frames["status"], settings.f_years)
    point = last_year(trajectory.assign(draw=0), settings.f_years).iloc[0]
    threshold = minimum_stock_size(settings, life_history)
    results = [Result("minimum_stock_size", threshold), Result("year", trajectory["year"].max())]
    for name, values in draws.items():
        results.append(
            Result(
                name, point[name], "estimate", mc_error=quantile(values.to_numpy(), 0.5).mc_error
            )
        )
        for statistic, probability in INTERVAL.items():
            limit = quantile(values.to_numpy(), probability)
            results.append(Result(name, limit.value, statistic, mc_error=limit.mc_error))
    ratios = draws["stock_ratio"].to_numpy(), draws["f_ratio"].to_numpy()
    results += [
        Result(name, chance.value, "probability", mc_error=chance.mc_error)
        for name, chance in status_probabilities(*ratios, threshold, settings.f_limit).items()
    ]
    return Output(results, {"draws": draws})


def last_year(status: pd.DataFrame, f_years: int) -> pd.DataFrame:
    """For each draw, the stock in the last year and F averaged over the last `f_years`."""
    last = status["year"].max()
    stock = status[status["year"] == last].set_index("draw")[["depletion", "stock_ratio"]]
    recent = status[status["year"] > last - f_years]
    return stock.assign(f_ratio=recent.groupby("draw")["f_ratio"].mean())


def minimum_stock_size(settings: Settings, life_history: Output | None) -> float:
    if settings.minimum_stock_size != "one_minus_m":
        return settings.minimum_stock_size
    if life_history is None:
        return one_minus_m(settings.natural_mortality or 0.0)
    life = life_history.state
    return one_minus_m(float(life.mortality_at(life.ages[1:]).mean()))
