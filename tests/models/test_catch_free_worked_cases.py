"""The catch-free objective and its derived quantities, from their definitions and on NumPy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shark_calc.biology.life_history import LifeHistory, Schedule
from shark_calc.biology.maturity import KnifeEdge
from shark_calc.inference.priors import Lognormal, Normal, Uniform
from shark_calc.models.catch_free.design import design
from shark_calc.models.catch_free.dynamics import plus_group_years
from shark_calc.models.catch_free.fit import log_profiled
from shark_calc.models.catch_free.model import CatchFreeModel, Fleet, RelativeBiomass, Series
from shark_calc.models.catch_free.parameters import bounds, starts
from shark_calc.models.catch_free.posterior import evaluate
from shark_calc.models.catch_free.quantities import Trajectory

AGES, YEARS = np.arange(1.0, 6), np.arange(2000, 2006)
LIFE = LifeHistory(5, Schedule((0.2,)), KnifeEdge(3), 4.0, 2.0, 0.6, weight=lambda age: 1.0 * age)
SURVEY = Series(
    "survey", YEARS[3:], np.array([5.0, 3, 4]), np.array([0.2, 0.5, 0.3]), AGES / 5, timing=0.25
)
MODEL = CatchFreeModel(
    LIFE,
    first_year=2000,
    modern_year=2003,
    last_year=2005,
    fleets=(
        Fleet("net", 1 / AGES, np.array([1.0, 1, 1, 1, 1, 0.1]), *[Uniform(lower=0, upper=2)] * 2),
        Fleet("line", AGES / 5, np.ones(6), *[Normal(mean=0.1, sd=0.05, lower=0)] * 2),
    ),
    series=(SURVEY,),
    pup_survival=Lognormal.from_median(0.6, 0.15, upper=1),
    relative_biomass=(RelativeBiomass(2003, 0.7, 0.1),),
)
# Pup survival, two historic and two modern coefficients, ln SD, and each fleet's innovations.
POSITION = np.r_[0.7, 0.05, 0.08, 0.3, 0.12, np.log(0.25), 0.5, -1, 0.2, 0, 0.3, -0.4]
STOCK = Trajectory.at(POSITION, LIFE, design(MODEL))


@pytest.mark.parametrize(
    ("weighting", "variance"),
    [
        ("additive", lambda sampling, estimated: sampling + estimated),
        ("scaled", lambda sampling, estimated: sampling * estimated),
        ("stated", lambda sampling, estimated: sampling),
        ("equal", lambda sampling, estimated: np.full(3, estimated)),
    ],
)
def test_the_objective_is_minus_the_log_of_priors_times_likelihood(weighting, variance):
    arrays = design(replace(MODEL, weighting=weighting))

    def log_posterior(x):
        stock = Trajectory.at(x, LIFE, arrays)
        seen = (stock.numbers * np.exp(-(0.2 + stock.fishing) / 4))[3:] @ SURVEY.selectivity
        gaps = np.log(SURVEY.index / seen)
        variances = variance(np.log1p(SURVEY.cv**2), np.exp(2 * x[5]))
        return (
            stats.norm.logpdf(gaps, np.average(gaps, weights=1 / variances), variances**0.5).sum()
            + stats.norm.logpdf(np.log(stock.biomass_index[3] / 0.7), 0, np.log(1.01) ** 0.5)
            + stats.norm.logpdf(np.log(x[0] / 0.6), 0, 0.15)
            + stats.norm.logpdf(x[[2, 4]], 0.1, 0.05).sum()
            + stats.norm.logpdf(x[6:]).sum()
        )

    other = POSITION * np.linspace(0.7, 1.4, len(POSITION))
    rise = evaluate(other, arrays)[0] - evaluate(POSITION, arrays)[0]
    assert rise == pytest.approx(log_posterior(POSITION) - log_posterior(other))


def test_the_profiled_quantities_are_those_that_are_reported():
    arrays = design(MODEL)
    found = np.exp(log_profiled(POSITION, evaluate(POSITION, arrays)[1], arrays))
    assert found == pytest.approx([*STOCK.biomass_index[[3, 5]], STOCK.f[-1], 0.7])


def test_the_last_year_sets_the_selectivity_and_opens_a_projection():
    assert STOCK.selectivity == pytest.approx(STOCK.fishing[-1] / STOCK.f[-1])
    projected = STOCK.continued(0.1, 2)
    assert projected.f == pytest.approx([STOCK.f[-1], 0.1, 0.1])


def test_the_plus_group_keeps_the_mean_age_of_its_cohorts():
    total = 0.2 + STOCK.fishing
    cohorts, means = STOCK.numbers[0, -1] * stats.geom.pmf(np.arange(1, 300), -np.expm1(-0.2)), []
    for numbers, survival in zip(STOCK.numbers, np.exp(-total), strict=True):
        means.append(np.average(np.arange(len(cohorts)), weights=cohorts))
        cohorts = np.r_[numbers[-2] * survival[-2], cohorts * survival[-1]]
    assert plus_group_years(STOCK.numbers, total, means[0]) == pytest.approx(means)
    # Weight is linear in age here, so the mean age gives the mean weight.
    biomass = STOCK.numbers @ AGES + STOCK.numbers[:, -1] * means
    assert STOCK.biomass == pytest.approx(biomass / biomass[0])


def test_only_a_period_without_effort_has_its_coefficient_fixed():
    late = replace(MODEL.fleets[0], effort=np.array([0.0, 0, 0, 1, 1, 1]))
    model = replace(MODEL, fleets=(late, MODEL.fleets[1]))
    box = bounds(model, design(model))
    assert (box.lower == box.upper)[1:5].tolist() == [True, False, False, False]


def test_a_restart_moves_every_start_and_keeps_it_within_bounds():
    arrays = design(MODEL)
    box = bounds(MODEL, arrays)
    first, again = (np.array(starts(MODEL, arrays, box, restart)) for restart in (0, 1))
    assert (again != first).all()
    assert (again == box.clip(again)).all()
