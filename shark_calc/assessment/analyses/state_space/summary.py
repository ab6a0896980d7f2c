"""The numbers and draws that a state-space fit reports."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.assessment.analyses.production.stock import ProductionInputs
from shark_calc.assessment.output import Result
from shark_calc.inference import convergence, weighted
from shark_calc.inference.priors import Prior
from shark_calc.models.production.indicators import Trajectories, indicators
from shark_calc.models.production.state_space.posterior import StateSpacePosterior

Draws = dict[str, FloatArray]


def series_key(name: str) -> str:
    """An index's name as the key of a result, whose address is divided by slashes."""
    return name.replace("/", " ")


def named_parameters(
    posterior: StateSpacePosterior, stock: ProductionInputs, series: list[str]
) -> tuple[dict[str, Prior | float], Draws]:
    """The priors and the draws, under the names of the settings.

    A variance that belongs to one series is named "observation_variance:<series>".
    """
    theta = posterior.theta
    columns = {
        "K": theta.k,
        "r": theta.r,
        "initial_depletion": theta.initial_depletion,
        "C0": theta.unknown_catch,
        "process_variance": theta.process_variance,
    }
    draws = {name: values[:, 0] for name, values in columns.items() if name in stock.priors}
    variances = theta.observation_variance.T
    if len(variances) == 1:
        draws["observation_variance"] = variances[0]
    else:
        for name, values, fitted in zip(series, variances, posterior.data.fitted, strict=True):
            if fitted.any():
                draws[f"observation_variance:{name}"] = values
    priors = {name: stock.priors[name.partition(":")[0]] for name in draws}
    for name, prior in priors.items():
        if not isinstance(prior, Prior):
            draws[name] = np.full_like(draws[name], prior)
    return priors, draws


def monitored_draws(
    posterior: StateSpacePosterior,
    history: Trajectories,
    priors: dict[str, Prior | float],
    draws: Draws,
) -> Draws:
    """The estimated parameters and the last year's status, each by [chain, draw]."""
    free = {name: values for name, values in draws.items() if isinstance(priors[name], Prior)}
    now = history.status(slice(-1, None))
    free["MSY"] = history.curve.msy(history.r, history.k)
    free |= {name: now[name][:, 0] for name in ("biomass", "depletion")}
    return {name: posterior.by_chain(values) for name, values in free.items() if np.ptp(values)}


def posterior_results(
    posterior: StateSpacePosterior, history: Trajectories, parameters: Draws, unit: str
) -> tuple[list[Result], pd.DataFrame]:
    """Means, medians and CVs; and the quantity and key of those that a far tail dominates."""
    units = {"K": unit, "biomass": unit, "C0": f"{unit}/yr", "MSY": f"{unit}/yr", "r": "1/yr"}
    quantities = {(name, year or ""): x for (name, year), x in indicators(history).items()}
    results, tails = [], []

    def add(name: str, key: str | int, statistic: str, estimate: convergence.Estimate) -> None:
        in_unit = units.get(name, "") if statistic in ("mean", "median") else ""
        results.append(Result(name, estimate.value, statistic, key, in_unit, estimate.mc_error))

    for label, values in parameters.items():
        name, _, series = label.partition(":")
        if name.endswith("_variance"):  # Under a vague prior a variance may have no mean.
            median = convergence.quantile(posterior.by_chain(np.sqrt(values)), 0.5)
            add(name.replace("variance", "sd"), series_key(series), "median", median)
        else:
            quantities[name, ""] = values
    for (name, key), values in quantities.items():
        draws = posterior.by_chain(values)
        add(name, key, "mean", convergence.mean(draws))
        add(name, key, "median", convergence.quantile(draws, 0.5))
        add(name, key, "cv", convergence.cv(draws))
        if weighted.is_tail_dominated(values, np.full(len(values), 1 / len(values))):
            tails.append((name, str(key)))
    last = int(history.years[-1])
    for name, statistic, outcomes in (
        ("decline", "mean", 1 - quantities["depletion", last]),
        ("stock_ratio", "p_below_1", quantities["stock_ratio", last] < 1),
        ("f_ratio", "p_above_1", quantities["f_ratio", last] > 1),
    ):
        add(name, last, statistic, convergence.mean(posterior.by_chain(outcomes.astype(float))))
    return results, pd.DataFrame(tails, columns=["quantity", "key"])


def overfishing_result(trajectory: pd.DataFrame) -> list[Result]:
    """The last year in which the median F exceeded Fmsy, if it ever did."""
    years = trajectory.loc[trajectory["f_ratio"] > 1, "year"].tail(1)
    # A median that passes close to Fmsy can fall in either of two years.
    return [Result("last_overfishing", y, "median", unit="year", mc_error=0.15) for y in years]


def catchability_results(posterior: StateSpacePosterior, series: list[str]) -> Iterator[Result]:
    """Each index's q, in its own unit over the stock's."""
    for name, log_scale in zip(series, posterior.log_scale.T, strict=True):
        q = posterior.by_chain(np.exp(log_scale) / posterior.theta.k[:, 0])
        median = convergence.quantile(q, 0.5)
        yield Result("q", median.value, "median", series_key(name), mc_error=median.mc_error)


def prior_results(stock: ProductionInputs) -> Iterator[Result]:
    """The SDs that the priors of the variances imply, unless a prior is too vague to say."""
    for kind in ("process", "observation"):
        if isinstance(prior := stock.priors[f"{kind}_variance"], Prior):
            with np.errstate(divide="ignore", over="ignore"):
                low, high = np.sqrt(prior.quantile([0.1, 0.9]))
            if np.isfinite(high):
                yield Result(f"{kind}_sd", float(low), "prior_q10")
                yield Result(f"{kind}_sd", float(high), "prior_q90")


def process_error_frame(posterior: StateSpacePosterior, years: IntArray) -> pd.DataFrame:
    """The median and 95% interval of each year's process error."""
    lower, median, upper = np.quantile(posterior.process_errors(), [0.025, 0.5, 0.975], axis=0)
    columns = {"median": median, "lower": lower, "upper": upper}
    return pd.DataFrame({"year": years[: len(median)], **columns})
