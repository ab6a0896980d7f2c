"""Solve for each vital rate's limit, and trace the edge of the feasible region."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output, Result, results_by_key
from shark_calc.biology.life_history import LifeHistory, Schedule
from shark_calc.biology.maturity import KnifeEdge
from shark_calc.biology.mortality_schedules import Traits, estimates, select
from shark_calc.biology.recruitment import alpha_from_steepness
from shark_calc.biology.viability import Viability
from shark_calc.inputs.sections.steepness import SteepnessSettings

_LEAST_STEEPNESS = 0.2


def run(stock: Output, settings: SteepnessSettings) -> Output:
    """Results are keyed by litter size where the settings give any."""
    life = _from_traits(stock.state, settings) if settings.stock else stock.state
    life = replace(life, reproductive_cycle=settings.reproductive_cycle or life.reproductive_cycle)
    lives = {f"{size:g}": replace(life, litter_size=size) for size in settings.litter_sizes}
    results = [
        Result("least_alpha", alpha_from_steepness(_LEAST_STEEPNESS)),
        *results_by_key("survival", (0, 1), life.survival_at([0, 1])),
    ]
    cases, edges = [], []
    for key, variant in (lives or {"": life}).items():
        case = Viability(
            variant, settings.spawning_time, settings.maturity_lag, settings.plus_group
        )
        limits = _limits(case)
        results += [Result(name, v, key=key) for name, v in limits.items() if v is not None]
        litter = {"litter_size": variant.largest_litter}
        cases.append({"key": key, **litter, "pup_survival": variant.pup_survival, **limits})
        edges += [litter | point for point in _mortality_edge(case)]
    columns = ["litter_size", "maturity_age", "greatest_mortality"]
    frames = {"cases": pd.DataFrame(cases), "mortality_edge": pd.DataFrame(edges, columns=columns)}
    return Output(results, frames, life)


def _from_traits(traits: Traits, settings: SteepnessSettings) -> LifeHistory:
    """A stock known only by its mortality traits matures all at once, at their median age."""
    maximum_age = math.ceil(traits.longevity)
    rates = select(estimates(traits, np.arange(maximum_age + 1.0)), settings.estimators)
    mortality = rates.mean(axis=0)
    return LifeHistory(
        maximum_age,
        Schedule(tuple(mortality.tolist())),
        KnifeEdge(traits.age_at_maturity),
        litter_size=settings.litter_sizes[0],
        reproductive_cycle=settings.reproductive_cycle or 1.0,
        pup_survival=math.exp(-mortality[0]),
    )


def _limits(case: Viability) -> dict[str, float | None]:
    return {
        "spawners_per_recruit": case.spawners_per_recruit,
        "alpha": case.alpha,
        "steepness": case.steepness,
        "least_pup_survival": case.least_pup_survival(),
        "least_litter_size": case.least_litter_size(),
        "greatest_mortality": case.greatest_mortality(),
        "latest_maturity": case.latest_maturity(),
    }


def _mortality_edge(case: Viability) -> Iterator[dict[str, float]]:
    """The greatest constant M at each age of knife-edge maturity; at age 1, M can be any."""
    for age in range(2, case.life.maximum_age + 1):
        knife_edge = replace(case, life=replace(case.life, maturity=KnifeEdge(age)))
        if (mortality := knife_edge.greatest_mortality()) is not None:
            yield {"maturity_age": age, "greatest_mortality": mortality}
