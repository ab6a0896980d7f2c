"""One `LifeHistory` from stated parameters, a table by age and fits to specimens."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.life_history import relations
from shark_calc.assessment.analyses.life_history.conflicts import conflicts, conflicts_with_table
from shark_calc.assessment.analyses.life_history.fit_choice import choose_fits
from shark_calc.assessment.analyses.life_history.specimens import fit_specimens
from shark_calc.assessment.analyses.life_history.summary import summarize
from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import AgeCurve, ExponentialDecline, LifeHistory, Schedule
from shark_calc.biology.mortality_schedules import average
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import LifeParameters
from shark_calc.inputs.life_relations import growth_curve, length_weight
from shark_calc.inputs.sections.life_history import Lengths, UseFits

_REPLACED_BY_COLUMN = {
    "natural_mortality": ("natural_mortality", "mortality_decline"),
    "proportion_mature": ("age_50_mature", "age_95_mature"),
    "fecundity": ("litter_size",),
}


def run(
    parameters: pd.DataFrame | None,
    by_age: pd.DataFrame | None,
    specimens: pd.DataFrame | None,
    lengths: Lengths,
    use_fits: UseFits | None = None,
) -> Output:
    given, choice, warnings = LifeParameters.from_table(parameters), None, list[str]()
    table = pd.DataFrame() if by_age is None else by_age.set_index("age").sort_index()
    schedules = {name: Schedule(tuple(table[name])) for name in table.columns}
    if specimens is not None:
        maximum_age = given.get("maximum_age") or len(table) - 1
        choice = choose_fits(fit_specimens(specimens), given, use_fits or UseFits(), maximum_age)
        given, warnings = choice.parameters, [*choice.found.warnings, *choice.warnings]
    try:
        life, used = build(given, schedules, lengths)
    except AnalysisError as error:  # The warnings hold the cause, if a fit was wanted.
        raise AnalysisError("\n".join([str(error), *warnings])) from None
    warnings += _warnings(given, schedules, life)
    warnings += conflicts(used, life)
    warnings += conflicts_with_table(given, schedules, life, used["age_50_mature"])
    results, frames = summarize(life, used, lengths, parameters, given)
    if choice:
        results += choice.found.results()
        frames |= choice.found.frames(choice.set_aside) | {"fits": choice.frame}
    return Output(results, frames, life, warnings)


def build(
    given: LifeParameters, schedules: dict[str, Schedule], lengths: Lengths
) -> tuple[LifeHistory, LifeParameters]:
    """The life history, and its parameters with those added that were derived."""
    replaced = {name for column in schedules for name in _REPLACED_BY_COLUMN.get(column, ())}
    used = LifeParameters({key: v for key, v in given.values.items() if key[0] not in replaced})

    def derive(name: str, value: float, sex: str = "") -> float:
        if name not in used:
            used.values[name, sex] = value
        return used[name]

    last_age = max((len(schedule.values) - 1 for schedule in schedules.values()), default=0)
    ages = np.arange(math.ceil(derive("maximum_age", last_age)) + 1.0)
    maturity: AgeCurve
    if tabulated := schedules.get("proportion_mature"):
        maturity, median = tabulated, _median_age(tabulated)
    else:
        maturity, median = relations.female_maturity(used)
    derive("age_50_mature", median, "female")

    mortality: AgeCurve | None = schedules.get("natural_mortality")
    if "natural_mortality" in used:
        mortality = ExponentialDecline(
            used["natural_mortality"], used.get("mortality_decline") or 0
        )
    elif mortality is None:
        mortality = Schedule(tuple(average(relations.traits_of(used, lengths), ages).tolist()))

    cycle, fecundity = used.get("reproductive_cycle") or 1.0, schedules.get("fecundity")
    life = LifeHistory(
        maximum_age=int(ages[-1]),
        natural_mortality=mortality,
        maturity=maturity,
        litter_size=_litters(fecundity, maturity, cycle) if fecundity else used["litter_size"],
        reproductive_cycle=cycle,
        pup_survival=derive("pup_survival", math.exp(-float(mortality(0.0)))),
        female_fraction=derive("female_fraction", 0.5),
        female_growth=growth_curve(used),
        male_growth=growth_curve(used, "male"),
        length_weight=length_weight(used, lengths),
        weight=schedules.get("weight"),
    )
    return life, used


def _median_age(maturity: Schedule) -> float:
    first = max(int(np.argmax(np.greater_equal(maturity.values, 0.5))), 1)
    return max(float(np.interp(0.5, maturity([first - 1, first]), [first - 1, first])), 0.5)


def _litters(fecundity: Schedule, maturity: AgeCurve, cycle: float) -> Schedule:
    """Litter sizes that give this fecundity; ages with none mature take their neighbours'."""
    age = np.arange(len(fecundity.values))
    breeding = age[maturity(age) > 0]
    if (early := age[(fecundity(age) > 0) & (maturity(age) == 0)]).size:
        raise AnalysisError(
            f"The table by age has females give birth at age {early[0]}, when none is mature. Add "
            "a proportion_mature column to it, or correct the parameters of maturity."
        )
    litter = cycle * fecundity(breeding) / maturity(breeding)
    return Schedule(tuple(np.interp(age, breeding, litter).tolist()))


def _warnings(
    given: LifeParameters, schedules: dict[str, Schedule], life: LifeHistory
) -> Iterator[str]:
    for column in schedules:
        if unused := [name for name in _REPLACED_BY_COLUMN.get(column, ()) if name in given]:
            yield f"The {column} column of the table by age replaces {' and '.join(unused)}."
    if "natural_mortality" not in given and "natural_mortality" not in schedules:
        yield (
            "No natural mortality is stated, so it is the average of the indirect estimators. "
            "Compare them, and state natural_mortality if one suits the stock better."
        )
    if life.female_growth and life.length_weight:
        # Sharks and rays lie well within these bounds; a wrong unit moves it a thousandfold.
        linf = life.female_growth.linf_cm
        weight = float(life.length_weight.weight_kg(linf))
        if not 0.05 < 1e5 * weight / linf**3 < 10:
            yield (
                f"An animal of {linf:g} cm would weigh {weight:.3g} kg. Check that weight_a "
                "gives kg, and that lengths.relation_unit is right."
            )
