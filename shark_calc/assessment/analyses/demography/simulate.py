"""Draw the vital rates, solve every life table, and summarize."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.demography.summary import summarize
from shark_calc.assessment.output import Output, Result
from shark_calc.biology.life_history import LifeHistory
from shark_calc.biology.life_table import inflection_point, solve_life_tables
from shark_calc.biology.matrix import analyse_matrix, leslie_matrix
from shark_calc.biology.mortality_schedules import Traits, estimates, select
from shark_calc.biology.recruitment import steepness_from_alpha
from shark_calc.biology.viability import require_viable
from shark_calc.biology.vital_rate_draws import Uncertainty, draw_schedules
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import LifeParameters
from shark_calc.inputs.sections.demography import DemographySettings, SurvivalRange

# The oldest animal aged seldom is the oldest alive; Cortés (2002) allows for 30% more.
_LIFESPAN_FACTOR = 1.3
_LITTER_CV = 0.1
_FEWEST_GROWING = 200
_WARN_BELOW_GROWING = 0.8
_KEPT_DRAWS = 10_000
_MOST_CELLS = 30_000_000
_PROBE_DRAWS = 10_000


def run(
    life_history: Output,
    mortality: Output | None,
    settings: DemographySettings,
    seed: int,
    gives_prior: bool,
) -> Output:
    life: LifeHistory = life_history.state
    require_viable(life)
    maturity = LifeParameters.from_table(life_history.frames["parameters"])["age_50_mature"]
    adult_ages = settings.adult_ages or [max(round(maturity), 1)]
    uncertainty = _uncertainty(life, settings)
    results: list[Result] = []
    if mortality and settings.survival_range:
        bounds = _survival_range(mortality.state, settings.survival_range, uncertainty.ages)
        uncertainty = replace(uncertainty, survival_range=bounds)
        results += _stage_ranges(*bounds, round(maturity))

    if settings.draws * uncertainty.ages.size > _MOST_CELLS:
        raise AnalysisError(
            f"{settings.draws:,} life tables of {uncertainty.ages.size} ages would not fit in "
            f"memory. Set draws to {_MOST_CELLS // uncertainty.ages.size:,} or fewer."
        )
    rng = np.random.default_rng(seed)
    survival, fecundity = draw_schedules(life, uncertainty, settings.draws, rng)
    tables = solve_life_tables(survival, fecundity, rng.choice(adult_ages, settings.draws))
    alpha = tables.net_reproductive_rate * (survival[:, 0] if settings.pup_survival_twice else 1)
    fertility, juvenile, adult = tables.elasticities(settings.elasticity_extra_year)
    growing = tables.r > 0
    draws = pd.DataFrame(
        {
            "r": tables.r,
            "lambda": np.exp(tables.r),
            "R0": tables.net_reproductive_rate,
            "generation_time_stable": tables.stable_generation_time,
            "generation_time": tables.growth_generation_time,
            "generation_time_cohort": tables.cohort_generation_time,
            "elasticity_fertility": 100 * fertility,
            "elasticity_juvenile": 100 * juvenile,
            "elasticity_adult": 100 * adult,
            "steepness": steepness_from_alpha(alpha),
            "alpha": alpha,
        }
    )
    warnings = list(_check_growth(int(growing.sum()), settings.draws))
    draws.loc[growing, "inflection_point"] = inflection_point(
        tables.r[growing], tables.growth_generation_time[growing]
    )
    frames = {
        "draws": draws.head(_KEPT_DRAWS),
        "mean_table": _mean_table(survival.mean(axis=0), fecundity.mean(axis=0)),
    }
    return Output(
        [*summarize(draws), *results], frames, uncertainty, warnings if gives_prior else ()
    )


def probe(settings: DemographySettings, **arguments: Any) -> Output:
    """Independent draws repeat on any processor, so a fixed seed and number make fixed points."""
    return run(settings=settings.model_copy(update={"draws": _PROBE_DRAWS}), **arguments)


def _uncertainty(life: LifeHistory, settings: DemographySettings) -> Uncertainty:
    litter_sd = settings.litter_sd
    return Uncertainty(
        lifespan=settings.lifespan or (life.maximum_age, _LIFESPAN_FACTOR * life.maximum_age),
        mortality_cv=settings.mortality_cv,
        litter_cv=_LITTER_CV if litter_sd is None else litter_sd / life.largest_litter,
        litter_range=settings.litter_range or (0.0, math.inf),
        reproductive_cycles=tuple(settings.reproductive_cycles or [life.reproductive_cycle]),
        first_breeding_age=settings.first_breeding_age,
        apply_ogive=settings.apply_ogive,
        independent_ages=settings.independent_ages,
        mothers_last_year=settings.mothers_last_year,
    )


def _survival_range(
    traits: Traits, chosen: SurvivalRange, age: FloatArray
) -> tuple[FloatArray, FloatArray]:
    rates = estimates(traits, age)
    lower = np.exp(-select(rates, chosen.likeliest).max(axis=0))
    upper = np.exp(-select(rates, ()).min(axis=0))
    if chosen.decimals is None:
        return lower, upper
    return lower.round(chosen.decimals), upper.round(chosen.decimals)


def _stage_ranges(lower: FloatArray, upper: FloatArray, adult_age: int) -> Iterator[Result]:
    stages = {"pup": slice(1), "juvenile": slice(1, adult_age), "adult": slice(adult_age, None)}
    for stage, ages in stages.items():
        if lower[ages].size:
            yield Result("likeliest_survival", lower[ages].min(), "min", stage)
            yield Result("likeliest_survival", lower[ages].max(), "max", stage)
            yield Result("highest_survival", upper[ages].max(), "max", stage)
            yield Result("mortality_range", -math.log(upper[ages].max()), "min", stage, "1/yr")
            yield Result("mortality_range", -math.log(lower[ages].min()), "max", stage, "1/yr")


def _check_growth(growing: int, draws: int) -> Iterator[str]:
    remedy = "Check natural mortality, maturity and litter size."
    if growing < _FEWEST_GROWING:
        raise AnalysisError(
            f"The population grows in only {growing} of {draws} life tables, too few to give a "
            f"prior for r. {remedy}"
        )
    if growing < _WARN_BELOW_GROWING * draws:
        yield (
            f"In {1 - growing / draws:.0%} of the life tables the population declines even "
            f"without fishing; the prior for r and the inflection point leave those out. {remedy}"
        )


def _mean_table(survival: FloatArray, fecundity: FloatArray) -> pd.DataFrame:
    """The Leslie matrix of the mean rates, by age from 1."""
    matrix = analyse_matrix(leslie_matrix(survival, fecundity))
    return pd.DataFrame(
        {
            "age": np.arange(1, survival.size),
            "stable_share": matrix.stable_structure,
            "reproductive_value": matrix.reproductive_value,
            "survival_elasticity": matrix.elasticity[1:].sum(axis=0),
            "fertility_elasticity": matrix.elasticity[0],
        }
    )
