"""Values of a life history that are each valid, but that the others contradict."""

import math
from collections.abc import Iterator

from shark_calc.biology.growth import VonBertalanffy
from shark_calc.biology.life_history import LifeHistory, Schedule
from shark_calc.inputs.life_parameters import LARGEST_USUAL_CM, SEXES, LifeParameters
from shark_calc.inputs.life_relations import growth_curve

_REMEDY = "Check that they are of one stock, one unit and one measure of length."
# Each pair is in rising order, give or take the factor.
_ORDER = (
    ("oldest_observed_age", "maximum_age", 1.0),
    ("age_95_mature", "maximum_age", 1.0),
    ("length_95_mature", "linf", 1.0),
    ("largest_length", "linf", 1.5),
    ("linf", "largest_length", 2.0),
    ("linf", "length_50_mature", 4.0),
    ("reported_length_at_maturity", "linf", 1.0),
    ("length_50_mature", "largest_length", 1.0),
    ("smallest_pup_length", "largest_pup_length", 1.0),
    ("smallest_pup_length", "length_at_birth", 1.25),
    ("length_at_birth", "largest_pup_length", 1.25),
    ("length_at_birth", "length_50_mature", 1.0),
    ("largest_pup_length", "length_50_mature", 1.0),
)
_LONGEST_USUAL_PUP_CM, _FASTEST_USUAL_CM_PER_YEAR = 200, 120
_MOST_MATURE_AT_BIRTH = 0.1
_LIFETIME_MORTALITY = (1.0, 15.0)  # M summed to the maximum age is about 4 (Hoenig 1983).


def conflicts(used: LifeParameters, life: LifeHistory) -> Iterator[str]:
    """A warning for each contradiction among the values in use."""
    for lower, upper, factor in _ORDER:
        for low, high in dict.fromkeys((used.get(lower, s), used.get(upper, s)) for s in SEXES):
            if low and high and low > factor * high:
                above = "far above" if factor > 1 else "above"
                yield f"{lower} ({low:.4g}) is {above} {upper} ({high:.4g}). {_REMEDY}"
    if growth := growth_curve(used):
        yield from _maturity_against_growth(used, growth)
        yield from _sizes_against_growth(used, growth)
    if (newborn := float(life.maturity_at(0))) > _MOST_MATURE_AT_BIRTH:
        yield (
            f"The ogive in use makes {newborn:.0%} of newborn females mature, which raises every "
            "measure of productivity. Check its ages, or state a steeper one."
        )
    if "natural_mortality" in used:
        total, (least, most) = life.mortality_at(life.ages[:-1]).sum(), _LIFETIME_MORTALITY
        if not least < total < most:
            yield (
                f"With the stated natural mortality, a share of {math.exp(-total):.2g} of pups "
                f"would reach the maximum age of {life.maximum_age}. Check that "
                "natural_mortality is a rate per year, and not a survival."
            )


def _maturity_against_growth(used: LifeParameters, growth: VonBertalanffy) -> Iterator[str]:
    if used["age_50_mature"] >= used["maximum_age"]:
        yield (
            f"Half of the females mature at age {used['age_50_mature']:.1f}, beyond the maximum "
            f"age of {used['maximum_age']:g}. {_REMEDY}"
        )
    age, length = used["age_50_mature"], used.get("length_50_mature")
    if length is None:
        return
    if length >= growth.linf_cm:
        yield f"length_50_mature ({length:.4g}) is not below linf ({growth.linf_cm:.4g}). {_REMEDY}"
        return
    implied = float(growth.age_at(length))
    # Near Linf a small error in length is a large one in age, so both must disagree.
    is_other_age = _differ(age, implied, 1.3) and abs(age - implied) > 1
    if is_other_age and _differ(length, float(growth.length_at(age)), 1.05):
        yield (
            f"The age at 50% maturity in use is {age:.4g}, but length_50_mature ({length:.4g} cm) "
            f"and the growth curve give {implied:.4g}. {_REMEDY}"
        )


def _sizes_against_growth(used: LifeParameters, growth: VonBertalanffy) -> Iterator[str]:
    at_birth, at_last = map(float, growth.length_at([0, used["maximum_age"]]))
    names = ("length_at_birth", "largest_pup_length", "smallest_pup_length")
    stated = {name: used[name] for name in names if name in used}
    if stated and all(_differ(length, at_birth, 2.0) for length in stated.values()):
        name, length = next(iter(stated.items()))
        yield f"{name} is {length:g} cm, but the growth curve gives {at_birth:.3g}. {_REMEDY}"
    rate = float(growth.growth_rate_at(0))
    is_outsize = at_birth > _LONGEST_USUAL_PUP_CM or rate > _FASTEST_USUAL_CM_PER_YEAR
    if is_outsize and growth.linf_cm <= LARGEST_USUAL_CM:  # A larger one is warned of when read.
        yield (
            f"By the growth curve, a pup is {at_birth:.0f} cm long and grows {rate:.0f} cm a year, "
            "which hardly any shark does. Check that the lengths are not in mm."
        )
    if at_last < 0.5 * growth.linf_cm:
        yield (
            f"At the maximum age the growth curve reaches only {at_last:.3g} cm, of a linf of "
            f"{growth.linf_cm:.4g}. Check k, linf and maximum_age."
        )


def conflicts_with_table(
    given: LifeParameters, schedules: dict[str, Schedule], life: LifeHistory, median_age: float
) -> Iterator[str]:
    """A warning for each parameter that the table by age contradicts."""
    last = max((len(schedule.values) - 1 for schedule in schedules.values()), default=None)
    if last is not None and last != life.maximum_age:
        effect = (
            "its older rows are not used" if last > life.maximum_age else "its last row repeats"
        )
        yield (
            f"The table by age ends at {last}, but maximum_age is {given['maximum_age']:g}, so "
            f"{effect}. Remove maximum_age if the table is right."
        )
    tabulated = {}
    if "proportion_mature" in schedules:
        tabulated["age_50_mature"] = median_age
    if "fecundity" in schedules and "reproductive_cycle" in given:
        tabulated["litter_size"] = float(life.litter_size_at(life.ages[-1]))
    for name, value in tabulated.items():
        if name in given and _differ(given[name], value, 1.3):
            yield f"The table by age gives {name} = {value:.3g}, in place of {given[name]:.4g}."
    if (mortality := schedules.get("natural_mortality")) and "pup_survival" in given:
        survival = math.exp(-mortality.values[0])
        if _differ(survival, given["pup_survival"], 1.1):
            yield (
                f"The table by age gives pups a survival of {survival:.2f}, but the stated "
                f"pup_survival of {given['pup_survival']:g} is used."
            )
    if (weight := schedules.get("weight")) and life.female_growth and life.length_weight:
        age = len(weight.values) - 1
        implied = float(life.length_weight.weight_kg(life.length_at(age)))
        if _differ(weight.values[-1], implied, 2.0):
            yield (
                f"The table by age gives {weight.values[-1]:.4g} kg at age {age}, which is used, "
                f"but growth and the weight relation give {implied:.4g}. Check their units."
            )


def _differ(one: float, other: float, factor: float) -> bool:
    """Whether either is more than `factor` times the other."""
    return max(one, other) > factor * min(one, other)
