"""The numbers that an age-structured run reports."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.age_structured.setup import Setup
from shark_calc.assessment.output import Result
from shark_calc.biology.life_history import Schedule
from shark_calc.biology.recruitment import steepness_from_alpha
from shark_calc.biology.viability import Viability
from shark_calc.inference import weighted
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.equilibrium import equilibrium
from shark_calc.models.age_structured.fitted import Fitted, sizes

NUMERICAL_ERROR = 1e-5
"""A bound on the relative error that the search leaves in a value at the mode."""

Quantities = dict[tuple[str, int | str], FloatArray]


def mode_results(setup: Setup, settings: AgeStructuredSettings, mode: Fitted) -> list[Result]:
    status, last, mix = mode.status(), int(setup.years[-1]), setup.mix
    values: Quantities = {
        **_sizes(setup, settings, mode.parameters),
        **_reference_points(mode),
        ("steepness", ""): steepness_from_alpha(mode.population.alpha),
        ("stock_ratio", last): status["stock_ratio"][-1],
        ("f_ratio", last): status["f_ratio"][-1],
        ("f_ratio", setup.mix_year): status["f_ratio"][mix],
        ("exploitation", setup.mix_year): status["exploitation"][mix],
    }
    if rate := settings.msy.stated_rate:
        stated = equilibrium(mode.population, mode.rate_shares, [rate])
        values["yield_at_stated_rate", ""] = stated.catch
        values["depletion_at_stated_rate", ""] = stated.biomass
        values["f_over_stated_rate", setup.mix_year] = status["exploitation"][mix] / rate
    results = [
        Result(name, float(x), "mode", key, _unit(setup, name), NUMERICAL_ERROR * abs(float(x)))
        for (name, key), (x,) in values.items()
    ]
    return results + _life_results(setup, settings)


def posterior_results(
    setup: Setup, settings: AgeStructuredSettings, draws: FloatArray, weights: FloatArray
) -> tuple[list[Result], pd.DataFrame]:
    """Means, medians and CVs; and the quantity and key of those that a far tail dominates."""
    results, tails = [], []
    for (name, key), values in _sizes(setup, settings, draws).items():
        for statistic, (value, error) in {
            "mean": weighted.mean(values, weights),
            "median": weighted.quantile(values, weights, 0.5),
            "cv": weighted.cv(values, weights),
        }.items():
            unit = "" if statistic == "cv" else _unit(setup, name)
            results.append(Result(name, value, statistic, key, unit, error))
        if weighted.is_tail_dominated(values, weights):
            tails.append((name, str(key)))
    return results, pd.DataFrame(tails, columns=["quantity", "key"])


def status_results(setup: Setup, fitted: Fitted) -> list[Result]:
    """Medians only: near a steepness of 0.2 the MSY rate vanishes, and F/Fmsy has no mean."""
    last, status = int(setup.years[-1]), fitted.status()
    stock, fishing = status["stock_ratio"][-1], status["f_ratio"][-1]
    weights = np.full(len(stock), 1 / len(stock))
    medians = {
        **_reference_points(fitted),
        ("stock_ratio", last): stock,
        ("f_ratio", last): fishing,
        ("f_ratio", setup.mix_year): status["f_ratio"][setup.mix],
    }
    estimates = {
        (*name, "median"): weighted.quantile(x, weights, 0.5) for name, x in medians.items()
    }
    estimates["stock_ratio", last, "p_below_1"] = weighted.mean(stock < 1, weights)
    estimates["f_ratio", last, "p_above_1"] = weighted.mean(fishing > 1, weights)
    return [
        Result(name, value, statistic, key, _unit(setup, name), error)
        for (name, key, statistic), (value, error) in estimates.items()
    ]


def _sizes(setup: Setup, settings: AgeStructuredSettings, draws: FloatArray) -> Quantities:
    """The estimated parameters, and the stock's size now and after years without fishing."""
    posterior, ahead, last = setup.posterior, settings.projection_years, int(setup.years[-1])
    now = len(setup.years) - 1
    biomass, numbers, mature = sizes(
        posterior.model.closed_for(ahead), draws, [0, now, now + ahead]
    )
    values: Quantities = {}
    for name, column in zip(posterior.priors, draws.T, strict=True):
        if name in posterior.free_priors or name == "pup_survival":
            quantity, _, fleet = name.partition("/")
            values[quantity, fleet] = column
    if settings.whole_kg_per_unit:
        values["virgin_numbers", ""] = numbers[0]
    for prefix, (virgin, present, future) in {"": biomass, "numbers_": numbers}.items():
        values[f"{prefix}depletion", last] = present / virgin
        values[f"{prefix}decline", last] = 1 - present / virgin
        values[f"{prefix}depletion", last + ahead] = future / virgin
        values[f"{prefix}growth", last + ahead] = future / np.maximum(present, 1e-12 * virgin)
    values["mature_depletion", last] = mature[1] / mature[0]
    return values


def _reference_points(fitted: Fitted) -> Quantities:
    return {
        ("MSY", ""): fitted.msy.catch,
        ("depletion_at_msy", ""): fitted.msy.biomass,
        ("exploitation_at_msy", ""): fitted.msy.exploitation,
    }


def _life_results(setup: Setup, settings: AgeStructuredSettings) -> list[Result]:
    """What the life history implies before any fitting."""
    viability = Viability(setup.life, maturity_lag=settings.maturity_lag)
    mortality = setup.life.mortality_at(setup.life.ages[1:])
    worst = replace(setup.life, natural_mortality=Schedule((mortality.max(),)), pup_survival=1.0)
    return [
        Result("least_pup_survival", viability.least_pup_survival()),
        Result("natural_mortality", float(mortality.max()), "max", unit="1/yr"),
        Result("natural_mortality", float(mortality.min()), "min", unit="1/yr"),
        Result(
            "steepness_under_highest_mortality", replace(viability, life=worst).steepness, "max"
        ),
    ]


def _unit(setup: Setup, quantity: str) -> str:
    if quantity in ("MSY", "yield_at_stated_rate", "historical_catch"):
        return f"{setup.unit}/yr"
    if quantity.startswith("exploitation"):
        return "1/yr"
    return {"virgin_biomass": setup.unit, "virgin_numbers": "fish"}.get(quantity, "")
