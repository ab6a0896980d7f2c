"""An invented shark, simulated in whole fish by code that shares nothing with the model."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from shark_calc.biology.growth import LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import ExponentialDecline, LifeHistory
from shark_calc.biology.maturity import LogisticOgive
from shark_calc.inference.priors import Lognormal
from shark_calc.models.catch_free.model import CatchFreeModel, Fleet, RelativeBiomass, Series

YEARS, MODERN_YEAR, PLUS_AGE, UNFISHED_RECRUITS = np.arange(1980, 2020), 1990, 20, 50_000
AGES = np.arange(1, 401)  # no plus group: each cohort is followed until none is left
CLASSES = np.minimum(AGES, PLUS_AGE)
MORTALITY = 0.22 * np.exp(-0.04 * CLASSES)
PUPS = 2 / (1 + 19 ** ((7 - CLASSES) / 3))
WEIGHT = 1e-5 * (220 * (1 - np.exp(-0.12 * (AGES + 2.5)))) ** 3
SELECTIVITY = {"net": 1 / (1 + np.exp(1 - CLASSES)), "line": 1 / (1 + np.exp(8 - CLASSES))}
EFFORT = {"net": np.interp(YEARS, [1980, 2000, 2019], [0.2, 1, 0.3]), "line": (YEARS - 1979) / 40}
COEFFICIENTS = {"net": (0.03, 0.12), "line": (0.03, 0.1)}
AUTOCORRELATION, VARIANCE, CV = 0.6, 0.02, 0.1


def simulated_history(pup_survival, coefficients, innovations):
    fishing = np.zeros((len(YEARS), len(AGES)))
    for name, shocks in zip(SELECTIVITY, innovations, strict=True):
        (historic, modern), deviation = coefficients[name], 0.0
        for row, year in enumerate(YEARS):
            if year >= MODERN_YEAR:
                shock = math.sqrt(VARIANCE) * shocks[year - MODERN_YEAR]
                deviation = AUTOCORRELATION * deviation + shock
            rate = modern * math.exp(deviation) if year >= MODERN_YEAR else historic
            fishing[row] += rate * EFFORT[name][row] * SELECTIVITY[name]
    unfished = UNFISHED_RECRUITS * np.exp(MORTALITY - MORTALITY.cumsum())
    unfished_births = unfished * np.exp(-MORTALITY / 2) @ PUPS
    crowding = pup_survival / UNFISHED_RECRUITS - 1 / unfished_births
    numbers, births = [unfished], []
    for total in MORTALITY + fishing:
        births.append(numbers[-1] * np.exp(-total / 2) @ PUPS)
        recruits = pup_survival * births[-1] / (1 + crowding * births[-1])
        numbers.append(np.r_[recruits, (numbers[-1] * np.exp(-total))[:-1]])
    numbers = np.array(numbers[:-1])
    return SimpleNamespace(
        f=fishing.max(axis=1),
        mid_year=numbers * np.exp(-(MORTALITY + fishing) / 2),
        spawners=np.array(births) / unfished_births,
        abundance=numbers.sum(axis=1) / unfished.sum(),
        biomass=numbers @ WEIGHT / (unfished @ WEIGHT),
    )


@pytest.fixture(scope="module", autouse=True)
def one_thread():
    """As jobs run: on matrices this small, more threads only wait for one another."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def simulate():
    """A model and the truth behind it. Without a `seed` there is no noise of any kind."""
    life = LifeHistory(
        maximum_age=PLUS_AGE,
        natural_mortality=ExponentialDecline(0.22, 0.04),
        maturity=LogisticOgive(7.0, 10.0),
        litter_size=8.0,
        reproductive_cycle=2.0,
        pup_survival=0.6,
        female_growth=VonBertalanffy(220.0, 0.12, -2.5),
        length_weight=LengthWeight(1e-5, 3.0),
    )
    modern = YEARS >= MODERN_YEAR

    def make(seed=None):
        rng, noise = np.random.default_rng(seed), float(seed is not None)
        pup_survival = life.pup_survival * rng.lognormal(0, 0.15 * noise)
        drawn = {name: p * rng.lognormal(0, 0.3 * noise, 2) for name, p in COEFFICIENTS.items()}
        innovations = rng.normal(0, noise, (2, modern.sum()))
        truth = simulated_history(pup_survival, drawn, innovations)
        by_period = np.transpose(list(drawn.values())).ravel()
        truth.position = np.r_[pup_survival, by_period, np.log([CV, CV]), innovations.ravel()]
        fleets, series = [], []
        for (name, curve), q in zip(SELECTIVITY.items(), (1e-5, 3e-3), strict=True):
            priors = [Lognormal.from_median(p, 0.3) for p in COEFFICIENTS[name]]
            fleets.append(Fleet(name, curve[:PLUS_AGE], EFFORT[name], *priors))
            index = q * truth.mid_year[modern] @ curve * rng.lognormal(0, CV * noise, modern.sum())
            cv = np.full(modern.sum(), CV)
            series.append(Series(name, YEARS[modern], index, cv, curve[:PLUS_AGE]))
        belief = truth.biomass[modern][0] * rng.lognormal(0, 0.05 * noise)
        model = CatchFreeModel(
            life=life,
            first_year=int(YEARS[0]),
            modern_year=MODERN_YEAR,
            last_year=int(YEARS[-1]),
            fleets=tuple(fleets),
            series=tuple(series),
            pup_survival=Lognormal.from_median(life.pup_survival, 0.15, upper=1),
            relative_biomass=(RelativeBiomass(MODERN_YEAR, belief, 0.05),),
            weighting="stated",
            autocorrelation=AUTOCORRELATION,
            deviation_variance=VARIANCE,
        )
        return model, truth

    return make
