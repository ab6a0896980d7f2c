"""From settings and earlier analyses to a catch-free model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.arrays import BoolArray, FloatArray, IntArray
from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory
from shark_calc.biology.viability import require_viable
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, Prior, log_sd_from_cv
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.sections import catch_free as section
from shark_calc.inputs.sections.catch_free import CatchFreeSettings
from shark_calc.models.catch_free.model import CatchFreeModel, Fleet, RelativeBiomass, Series

_PUP_SURVIVAL_CV = 0.3
# The default priors of F, as its median over M and its log SD. No index sees the historic period,
# so a prior as vague as the modern one would let the stock collapse before the data begin.
_HISTORIC_F, _MODERN_F, _GREATEST_F = (0.25, 1.0), (0.5, 1.5), 5.0
_FEWEST_POINTS = 3


def build_model(
    settings: CatchFreeSettings,
    life: LifeHistory,
    indices: Output,
    selectivity: Output,
    effort: Output | None,
    peel: int = 0,
) -> tuple[CatchFreeModel, list[str]]:
    """The model, and warnings about data that it leaves out."""
    if settings.natural_mortality:
        life = replace(
            life, natural_mortality=ExponentialDecline(**dict(settings.natural_mortality))
        )
    pup_survival = _pup_survival(settings, life)
    observed, years, warnings = _observations(settings, indices.frames["indices"])
    modern_year = settings.modern_year or int(observed["year"].min())
    for year in (modern_year, *settings.relative_biomass):
        if year not in years:
            raise AnalysisError(
                f"{year} is outside the model's years, {years[0]} to {years[-1]}. "
                'Check "modern_year" and "relative_biomass".'
            )
    if settings.series_in_weight:
        life.weight_at(1.0)  # Raises, with the remedy, if there is none.
    series = [
        Series(
            name=str(name),
            years=rows["year"].to_numpy(int),
            index=rows["index"].to_numpy(float),
            cv=rows["cv"].to_numpy(float),
            selectivity=_curve(selectivity, "index", str(name), life),
            timing=settings.index_timing,
            in_weight=name in settings.series_in_weight,
        )
        for name, rows in observed.groupby("series", sort=False)
    ]
    beliefs = settings.relative_biomass.items()
    model = CatchFreeModel(
        life=life,
        first_year=settings.first_year,
        modern_year=modern_year,
        last_year=int(years[-1]),
        fleets=_fleets(settings, life, selectivity, effort, years, years >= modern_year),
        series=tuple(series),
        pup_survival=pup_survival,
        relative_biomass=tuple(RelativeBiomass(year, b.value, b.cv) for year, b in beliefs),
        weighting=settings.weighting,
        autocorrelation=settings.deviations.autocorrelation,
        deviation_variance=settings.deviations.variance,
        maturity_lag=settings.maturity_lag,
        spawning_time=settings.spawning_time,
        peel=peel,
    )
    return model, warnings


def _pup_survival(settings: CatchFreeSettings, life: LifeHistory) -> Prior:
    """The prior, once its highest value is known to let the stock replace itself."""
    prior: Prior = Lognormal.from_median(life.pup_survival, log_sd_from_cv(_PUP_SURVIVAL_CV))
    if settings.pup_survival:
        prior = settings.pup_survival.build()
    prior = replace(prior, lower=max(prior.lower, 0.0), upper=min(prior.upper, 1.0))
    require_viable(
        replace(life, pup_survival=prior.upper if settings.pup_survival else life.pup_survival),
        spawning_time=settings.spawning_time,
        maturity_lag=settings.maturity_lag,
    )
    return prior


def _observations(
    settings: CatchFreeSettings, indices: pd.DataFrame
) -> tuple[pd.DataFrame, IntArray, list[str]]:
    chosen = indices[indices["series"].isin(settings.series)] if settings.series else indices
    first, last = settings.first_year, settings.last_year or int(chosen["year"].max())
    inside = chosen["year"].between(first, last)
    span = f"the model's years, {first} to {last}"
    counts = inside.groupby(chosen["series"], sort=False).sum()
    if counts.min() < _FEWEST_POINTS:
        raise AnalysisError(
            f'The index "{counts.idxmin()}" has {counts.min()} value(s) in {span}, and needs '
            f'{_FEWEST_POINTS}. Leave it out of "series", or check "first_year" and "last_year".'
        )
    warnings = [
        f'{count} value(s) of the index "{name}" lie outside {span}, and are not fitted.'
        for name, count in chosen.loc[~inside, "series"].value_counts(sort=False).items()
    ]
    return chosen[inside], np.arange(first, last + 1), warnings


def _fleets(
    settings: CatchFreeSettings,
    life: LifeHistory,
    selectivity: Output,
    effort: Output | None,
    years: IntArray,
    modern: BoolArray,
) -> tuple[Fleet, ...]:
    rows = effort.frames["effort"].groupby("fleet", sort=False) if effort else ()
    records = {str(name): fleet.set_index("year")["effort"] for name, fleet in rows}
    linked = selectivity.frames["links"].query("kind == 'fleet'")["name"]
    written = settings.fleets or dict.fromkeys(records or linked, section.FleetSettings())
    if not written:
        raise AnalysisError('There is no fleet. List one under "fleets" of a selectivity curve.')
    if (leader := settings.dominant_fleet) and leader not in written:
        raise AnalysisError(f'"dominant_fleet" is no fleet. {suggest(leader, written)}')
    share_of_m = float(life.mortality_at(life.ages[1:]).mean()) / len(written)
    fleets = []
    for name, fleet in written.items():
        continues = settings.use_effort and fleet.modern.f == "last_historic"
        if continues and modern.all():
            raise AnalysisError(
                f'"{name}" continues its last historic F, but there is no historic year. '
                'Set an earlier "first_year", or a later "modern_year".'
            )
        scale, priors = np.ones(len(years)), []
        for period, within, is_multiple, (f_over_m, log_sd) in (
            (fleet.historic, ~modern, False, _HISTORIC_F),
            (fleet.modern, modern, continues, _MODERN_F),
        ):
            typical_f = f_over_m * share_of_m
            follows = period.f or ("effort" if name in records else "constant")
            if settings.use_effort and follows == "effort":
                scale[within] = _effort(records, name, years[within])
            level = scale[within].mean() if scale[within].any() else 1.0
            median = 1.0 if is_multiple else typical_f / level
            vague = Lognormal.from_median(median, log_sd, upper=median * _GREATEST_F / typical_f)
            priors.append(period.prior.build() if period.prior else vague)
        curve = _curve(selectivity, "fleet", name, life)
        fleets.append(Fleet(name, curve, scale, priors[0], priors[1], continues))
    if not any(fleet.effort.any() for fleet in fleets):
        raise AnalysisError("No fleet has any effort in the model's years. Check the effort table.")
    return tuple(fleets)


def _effort(records: dict[str, pd.Series], fleet: str, years: IntArray) -> FloatArray:
    values = records.get(fleet, pd.Series(dtype=float)).reindex(years)
    if values.isna().any():
        raise AnalysisError(
            f'The fleet "{fleet}" has no effort for {values.isna().idxmax()}. Add it to the '
            '"effort" section, or give that period of the fleet "f: constant".'
        )
    return np.asarray(values, float)


def _curve(selectivity: Output, kind: str, name: str, life: LifeHistory) -> FloatArray:
    links = selectivity.frames["links"]
    curves = links.loc[(links["kind"] == kind) & (links["name"] == name), "curve"]
    if curves.empty:
        key = "indices" if kind == "index" else "fleets"
        raise AnalysisError(
            f'The {kind} "{name}" has no selectivity. '
            f'List it under "{key}" of a curve in the "selectivity" section.'
        )
    return np.asarray(selectivity.state[curves.iloc[0]].at(life.ages[1:]))
