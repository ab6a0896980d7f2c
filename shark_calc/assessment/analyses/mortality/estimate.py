"""Every estimator at every age, with their average and the curve fitted to it."""

import math
from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.life_history.relations import traits_of
from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.biology.growth import LengthConversion
from shark_calc.biology.mortality_schedules import average, estimates, fit_decline
from shark_calc.inputs.life_parameters import LifeParameters
from shark_calc.inputs.sections.life_history import Lengths
from shark_calc.inputs.sections.mortality import Conventions, Estimator

_UNITS = {"length": "cm", "weight": "kg"}


def of_assessed_stock(life_history: Output, lengths: Lengths, conventions: Conventions) -> Output:
    return of_stock(life_history.frames["parameters"], lengths, conventions)


def of_stock(parameters: pd.DataFrame, lengths: Lengths, conventions: Conventions) -> Output:
    traits = traits_of(LifeParameters.from_table(parameters), lengths)
    traits = replace(
        traits,
        age_at_maturity=conventions.age_at_maturity or traits.age_at_maturity,
        oldest_age=conventions.oldest_age or traits.oldest_age,
        to_pauly_length=traits.to_pauly_length
        if conventions.pauly_total_length
        else LengthConversion(),
    )
    ages = range(math.ceil(traits.oldest_age) + 1)
    age, plateau = np.array(ages, dtype=float), conventions.plateau_in_average
    found = estimates(traits, age)
    fitted_ages = np.arange((conventions.curve_last_age or ages[-1]) + 1.0)
    curve = fit_decline(average(traits, fitted_ages, plateau))
    rates = {name: found[name] for name in get_args(Estimator) if name in found}
    rates |= {"average": average(traits, age, plateau), "curve": curve(age)}

    sizes, survival = traits.sizes(age), np.exp(-rates["average"][1:])
    results = [
        Result("estimators", len(found)),
        Result("curve_decline", curve.decline, unit="1/yr"),
        Result("average_survival_from_age_1", survival.min(), "min"),
        Result("average_survival_from_age_1", survival.max(), "max"),
    ]
    for name, size in sizes.items():
        results += results_by_key(name, ages, size, unit=_UNITS[name])
    for name, rate in rates.items():
        keys, rate = (ages, rate) if np.ptp(rate) else ([""], rate[:1])
        results += results_by_key(f"mortality_{name}", keys, rate, unit="1/yr")
        results += results_by_key(f"survival_{name}", keys, np.exp(-rate))
    frames = {"mortality": pd.DataFrame({"age": ages, **rates})}
    return Output(results, frames | {"sizes": pd.DataFrame({"age": ages, **sizes})}, traits)
