"""From settings and earlier analyses to the posterior that a run explores."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.assessment.analyses.age_structured import data
from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory
from shark_calc.biology.viability import require_viable
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, LogUniform, Prior, log_sd_from_cv
from shark_calc.inputs.priors import PriorSettings
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.posterior import AgeStructuredPosterior, replacing
from shark_calc.models.age_structured.simulation import AgeStructuredModel
from shark_calc.models.age_structured.stock import gear_from, stock_from
from shark_calc.models.production.index_likelihood import (
    FEWEST_POINTS,
    IndexLikelihood,
    IndexSeries,
)

PUP_SURVIVAL_CV = 0.3
_NEARLY_ALL = 1 - 1e-9
STAND_IN = "Assumed"
"""The name of the selectivity curve that a new project starts with."""


@dataclass(frozen=True)
class Setup:
    """`unit` is that of biomass and catch in the model. `mix_year` sets the fleets' shares."""

    posterior: AgeStructuredPosterior
    life: LifeHistory
    years: IntArray
    mix_year: int
    unit: str
    indices: pd.DataFrame
    gears: pd.DataFrame
    warnings: list[str]

    @property
    def mix(self) -> int:
        """The place of `mix_year` among the years."""
        return int(self.mix_year - self.years[0])


def prepare(
    settings: AgeStructuredSettings,
    catch: Output,
    indices: Output,
    life_history: Output,
    selectivity: Output | None,
    unit: str,
    peel: int,
) -> Setup:
    life = _changed(life_history.state, settings)
    if settings.whole_kg_per_unit and not life.has_weight:
        raise AnalysisError(
            '"whole_kg_per_unit" needs weight at age. Add it to the life history, or drop the key.'
        )
    survival = _survival_prior(settings, life)
    recorded, ramp = data.catch_tables(settings, catch)
    observed, warnings = data.index_table(settings, indices, recorded.index, peel)
    # Every run carries every survey, so that all of them share one compilation.
    fleet_names, survey_names = list(recorded), list(indices.frames["indices"]["series"].unique())
    fleets = data.selectivities(settings, selectivity, life, "fleet", fleet_names)
    surveys = data.selectivities(settings, selectivity, life, "index", survey_names)
    gears = pd.concat([fleets, surveys[surveys["name"].isin(observed["series"])]])
    in_weight = not settings.counts_catch(unit)
    stock = stock_from(life, settings.maturity_lag, settings.pups_in_biomass, in_weight)
    weighed = np.isin(survey_names, settings.series_in_weight)
    fleet_gear = gear_from(life, _by_age(fleets), in_weight)
    for fleet, kg in settings.fleets_in_numbers.items():
        # Every fish of this fleet counts at the weight that converted it, whatever its age.
        fleet_gear.weight[fleet_names.index(fleet)] = kg
    model = AgeStructuredModel(
        stock,
        fleet_gear,
        gear_from(life, _by_age(surveys), weighed),
        recorded.to_numpy(float),
        ramp.to_numpy(float),
    )
    priors = _priors(settings, replacing(survival, stock), recorded)
    return Setup(
        AgeStructuredPosterior(model.pooled(), priors, _likelihood(settings, observed)),
        life,
        recorded.index.to_numpy(),
        _mix_year(settings, recorded),
        "kg" if settings.whole_kg_per_unit else unit,
        observed,
        gears.reset_index(drop=True),
        warnings + _assumptions(settings, life, gears, in_weight),
    )


def _changed(life: LifeHistory, settings: AgeStructuredSettings) -> LifeHistory:
    if rate := settings.natural_mortality:
        life = replace(life, natural_mortality=ExponentialDecline(rate.at_birth, rate.decline))
    return replace(life, reproductive_cycle=settings.reproductive_cycle or life.reproductive_cycle)


def _survival_prior(settings: AgeStructuredSettings, life: LifeHistory) -> Prior | float:
    """Refuses a stock that cannot persist: at its own pup survival, or the highest stated."""
    if written := settings.priors.pup_survival:
        prior = written.build()
        highest = prior.upper if isinstance(prior, Prior) else prior
        life = replace(life, pup_survival=min(highest, 1.0))
    else:
        prior = Lognormal.from_median(life.pup_survival, log_sd_from_cv(PUP_SURVIVAL_CV))
    require_viable(life, maturity_lag=settings.maturity_lag)
    return prior


def _by_age(gears: pd.DataFrame) -> FloatArray:
    return gears["selectivity"].to_numpy(float).reshape(gears["name"].nunique(), -1)


def _priors(
    settings: AgeStructuredSettings, survival: Prior | float, recorded: pd.DataFrame
) -> dict[str, Prior | float]:
    largest, written = float(recorded.sum(axis=1).max()), settings.priors
    size: Prior = LogUniform(lower=largest, upper=1000 * largest)
    if written.virgin_biomass:
        size = _positive(written.virgin_biomass)
    if (most := float(size.quantile(_NEARLY_ALL))) < largest:
        raise AnalysisError(
            f"The prior for virgin biomass reaches {most:,.6g}, but one year's catch is "
            f"{largest:,.6g}. Check that both are in the same unit, then allow a larger stock."
        )
    priors = {"virgin_biomass": size, "pup_survival": survival}
    for fleet in recorded:
        # A fleet without a historical catch has no ramp, so its level is never used.
        level = settings.historical_catch.get(fleet, 1.0)
        priors[f"historical_catch/{fleet}"] = (
            level if isinstance(level, float) else _positive(level)
        )
    return priors


def _positive(written: PriorSettings) -> Prior:
    prior = written.build()
    return prior if prior.lower >= 0 else replace(prior, lower=0.0)


def _likelihood(settings: AgeStructuredSettings, observed: pd.DataFrame) -> IndexLikelihood:
    series = []
    for name, rows in observed.groupby("series", sort=False):
        kept = rows[rows["fitted"]]
        # A series that a peel has all but removed drops out; one short as given is an error.
        if len(kept) >= FEWEST_POINTS or len(kept) == len(rows):
            columns = kept["position"].to_numpy(int), *kept[["index", "cv"]].to_numpy(float).T
            series.append(IndexSeries(str(name), *columns))
    options = settings.likelihood
    weighted = options.catchability == "weighted"
    return IndexLikelihood(tuple(series), options.weighting, weighted_catchability=weighted)


def _mix_year(settings: AgeStructuredSettings, recorded: pd.DataFrame) -> int:
    fished = recorded.index[recorded.sum(axis=1) > 0]
    if settings.msy.year is not None and settings.msy.year not in fished:
        raise AnalysisError(
            f"No catch is recorded for {settings.msy.year}, so it has no mix of fleets for MSY. "
            f'Set "msy.year" to a year with a catch, such as {fished[-1]}.'
        )
    return int(settings.msy.year or fished[-1])


def _assumptions(
    settings: AgeStructuredSettings, life: LifeHistory, gears: pd.DataFrame, in_weight: bool
) -> list[str]:
    """What the run had to assume for lack of an input."""
    warnings = []
    if names := ", ".join(gears.loc[~gears["stated"], "name"].unique()):
        warnings.append(
            f"No selectivity is stated for {names}, so it is taken to equal maturity. That is "
            'optimistic if juveniles are caught. State curves in the "selectivity" section.'
        )
    if names := ", ".join(gears.loc[gears["curve"] == STAND_IN, "name"].unique()):
        warnings.append(
            f"The selectivity of {names} is a stand-in that no data support, and "
            f'MSY and status depend on it. Replace the curve "{STAND_IN}" with one for each gear.'
        )
    if (in_weight or settings.series_in_weight) and not life.has_weight:
        warnings.append(
            "The life history gives no weight at age, so fish of all ages are taken to weigh the "
            "same: biomass follows numbers, and a tonne of adults costs as many fish as a tonne of "
            "pups. Add a weight column, or a growth curve and a length-weight relation."
        )
    return warnings
