"""The numbers and tables that describe a life history."""

from collections.abc import Iterator

import pandas as pd

from shark_calc.assessment.output import Result, results_by_key
from shark_calc.biology.life_history import LifeHistory
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.inputs.life_parameters import DEFINITIONS, LifeParameters, keys_of
from shark_calc.inputs.life_relations import conversion, growth_curve
from shark_calc.inputs.sections.life_history import Lengths

_MATURITY_LENGTHS = ("length_50_mature", "length_95_mature", "reported_length_at_maturity")


def summarize(
    life: LifeHistory,
    used: LifeParameters,
    lengths: Lengths,
    stated: pd.DataFrame | None,
    with_fits: LifeParameters,
) -> tuple[list[Result], dict[str, pd.DataFrame]]:
    age = life.ages
    schedules = pd.DataFrame(
        {
            "age": age.astype(int),
            "natural_mortality": life.mortality_at(age),
            "proportion_mature": life.maturity_at(age),
            "female_pups": life.fecundity_at(age),
        }
    )
    if life.has_weight:
        schedules["weight"] = life.weight_at(age)
    results = [
        *_parameter_results(used, lengths),
        Result("age_at_maturity", used["age_50_mature"], unit="years"),
    ]
    for name in schedules.columns[1:]:
        results += results_by_key(f"{name}_at_age", schedules["age"], schedules[name])
    if isinstance(life.maturity, LogisticOgive):
        results.append(Result("maturity_slope", life.maturity.slope, unit="1/yr"))
    return results, {"schedules": schedules, "parameters": _origins(used, stated, with_fits)}


def _parameter_results(used: LifeParameters, lengths: Lengths) -> Iterator[Result]:
    """Each parameter, each length as total length, and each length at maturity as an age."""
    to_total = conversion(used, lengths, "total")
    for (name, sex), value in used.values.items():
        key, unit = f"{name}_{sex}".rstrip("_"), DEFINITIONS[name].unit
        yield Result(name, value, key=sex, unit=unit)
        if unit == "cm" and to_total:
            yield Result("total_length", float(to_total.apply(value)), key=key, unit="cm")
        growth = growth_curve(used, sex or "female")
        if name in _MATURITY_LENGTHS and growth and value < growth.linf_cm:
            yield Result("age_at_length", float(growth.age_at(value)), key=key, unit="years")


def _origins(
    used: LifeParameters, stated: pd.DataFrame | None, with_fits: LifeParameters
) -> pd.DataFrame:
    """The parameters in use, each with where it came from."""
    written, references = LifeParameters.from_table(stated).values, {}
    if stated is not None and "reference" in stated:
        references = dict(zip(keys_of(stated), stated["reference"].fillna("Stated"), strict=True))

    def origin(key: tuple[str, str], value: float) -> str:
        if written.get(key) == value:
            return str(references.get(key, "Stated"))
        return "Fitted to specimens" if with_fits.values.get(key) == value else "Derived or default"

    rows = [(*key, value, origin(key, value)) for key, value in used.values.items()]
    return pd.DataFrame(rows, columns=["parameter", "sex", "value", "reference"])
