"""What the catch-free model's settings imply before anything is fitted."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Result
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.biology.viability import Viability
from shark_calc.inference.priors import Lognormal, Prior, log_sd_from_cv
from shark_calc.models.catch_free.model import CatchFreeModel, RelativeBiomass

_LIGHTLY_FISHED = 0.8


def results(model: CatchFreeModel) -> Iterator[Result]:
    life = model.life
    limits = Viability(life, model.spawning_time, model.maturity_lag)
    yield Result("phi0", model.stock.phi0)
    yield Result("least_pup_survival", limits.least_pup_survival())
    best_case = replace(life, pup_survival=min(model.pup_survival.upper, 1.0))
    for key, case in (("likeliest", life), ("highest", best_case)):
        if (mortality := replace(limits, life=case).greatest_mortality()) is not None:
            yield Result("greatest_mortality", mortality, key=key, unit="1/yr")
    yearly = life.largest_litter * life.female_fraction / life.reproductive_cycle
    yield Result("pups_per_adult", yearly, unit="1/yr")
    yield Result("adult_survival", float(np.exp(-model.stock.mortality[-1])))
    if isinstance(life.maturity, LogisticOgive):
        yield Result("maturity_slope", life.maturity.slope, unit="1/yr")
    if life.female_growth:
        yield Result("growth_curvature", math.exp(-life.female_growth.k))
    if isinstance(prior := model.pup_survival, Lognormal):
        yield Result("pup_survival", math.exp(prior.log_mean + prior.log_sd**2 / 2), "prior_mean")
    for belief in model.relative_biomass:
        if belief.cv:
            light, unfished = belief_prior(belief).cdf([_LIGHTLY_FISHED, 1.0])
            yield Result("indexed_biomass", 1 - unfished, "prior_above_1", belief.year)
            yield Result("indexed_biomass", unfished - light, "prior_0.8_to_1", belief.year)


def frames(model: CatchFreeModel) -> dict[str, pd.DataFrame]:
    """The schedules by age, and the density of each prior."""
    life = model.life
    schedules = pd.DataFrame({"age": life.ages, "mortality": life.mortality_at(life.ages)})
    if life.female_growth:
        length = life.length_at(life.ages)
        at_birth = schedules["mortality"][0] * length[0]
        schedules = schedules.assign(
            length=length,
            growth_rate=life.female_growth.growth_rate_at(life.ages),
            inverse_length=at_birth / np.where(length > 0, length, np.nan),  # Lorenzen (2000)
        )
    priors = [("pup_survival", "", model.pup_survival)]
    priors += [("biomass", str(b.year), belief_prior(b)) for b in model.relative_biomass if b.cv]
    for fleet in model.fleets:
        if model.historic_years:
            priors.append(("historic", fleet.name, fleet.historic_prior))
        priors.append(("modern", fleet.name, fleet.modern_prior))
    densities = [_density(prior).assign(parameter=name, of=of) for name, of, prior in priors]
    return {"schedules": schedules, "priors": pd.concat(densities, ignore_index=True)}


def belief_prior(belief: RelativeBiomass) -> Prior:
    return Lognormal.from_median(belief.value, log_sd_from_cv(belief.cv))


def _density(prior: Prior) -> pd.DataFrame:
    lowest, highest = prior.quantile([0.001, 0.995])
    value = np.linspace(lowest, highest, 80)
    return pd.DataFrame({"value": value, "density": np.exp(prior.log_density(value))})
