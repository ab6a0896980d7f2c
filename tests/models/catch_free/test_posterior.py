from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Uniform
from shark_calc.models.catch_free.design import design
from shark_calc.models.catch_free.fit import fit, objective
from shark_calc.models.catch_free.posterior import evaluate
from shark_calc.models.catch_free.sampling import constrain, coordinates, log_density

SAMPLING = np.log1p(0.1**2)
VARIANCES = {
    "stated": lambda sds: [SAMPLING, SAMPLING],
    "additive": lambda sds: SAMPLING + sds**2,
    "scaled": lambda sds: SAMPLING * sds**2,
    "equal": lambda sds: [sds[0] ** 2] * 2,
}


def textbook_posterior(model, position):
    """The density of the parameters from SciPy's distributions, with each q integrated out."""
    arrays = design(model)
    past, sds = evaluate(position, arrays)[1], np.exp(position[5:7])
    mid_year = (past.numbers * np.exp(-(model.stock.mortality + past.fishing) / 2))[10:]
    total = stats.norm.logpdf(position[7:]).sum()
    total += stats.lognorm.logpdf(
        position[:5], [0.15, 0.3, 0.3, 0.3, 0.3], scale=[0.6, 0.03, 0.03, 0.12, 0.1]
    ).sum()
    for series, variance in zip(model.series, VARIANCES[model.weighting](sds), strict=True):
        size = model.stock.weight if series.in_weight else 1
        ratios = np.log(series.index / (mid_year @ (series.selectivity * size)))
        log_q = ratios.mean() + np.sqrt(variance) * np.linspace(-2, 2, 401)
        likelihood = stats.norm.logpdf(ratios, log_q[:, None], np.sqrt(variance)).sum(axis=1)
        peak = likelihood.max()
        total += peak + np.log(integrate.trapezoid(np.exp(likelihood - peak), log_q))
    (belief,), weight = model.relative_biomass, model.stock.weight
    depletion = past.numbers[10] @ weight / (past.numbers[0] @ weight)
    return total + stats.norm.logpdf(np.log(belief.value / depletion), 0, np.log1p(0.05**2) ** 0.5)


@pytest.mark.parametrize("weighting", VARIANCES)
def test_gradients_agree_with_finite_differences(simulate, weighting):
    model, truth = simulate(seed=2)
    arrays = design(replace(model, weighting=weighting))
    value, gradient = objective(arrays)(truth.position)
    differences = [
        evaluate(truth.position + step, arrays)[0] - evaluate(truth.position - step, arrays)[0]
        for step in 1e-6 * np.eye(len(gradient))
    ]
    assert value == pytest.approx(evaluate(truth.position, arrays)[0])
    assert gradient == pytest.approx(np.array(differences) / 2e-6, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("weighting", VARIANCES)
def test_the_sampled_density_is_the_posterior_times_the_jacobian(simulate, weighting):
    model, _ = simulate(seed=2)
    series = (model.series[0], replace(model.series[1], in_weight=True))
    model = replace(model, weighting=weighting, series=series)
    found = fit(model)
    to = coordinates(found)
    free = np.flatnonzero(to.width > 0)
    gaps = []
    for point in np.random.default_rng(0).normal(-0.5, 0.3, (3, len(found.mode.position))):
        point[:7][to.width == 0] = 0
        steps = 1e-6 * np.eye(len(point))[free]
        slopes = (constrain(point + steps, to)[0] - constrain(point - steps, to)[0]) / 2e-6
        expected = textbook_posterior(model, constrain(point, to)[0])
        expected += np.linalg.slogdet(slopes[:, free])[1]
        gaps.append(log_density(point, (found.design, to)) - expected)
    assert np.ptp(gaps) < 1e-5


def test_a_peel_ignores_the_last_values(simulate):
    model, truth = simulate(seed=2)
    changed = [replace(s, index=s.index * np.where(s.years > 2016, 9, 1)) for s in model.series]

    def change(peel):
        before, after = (replace(model, series=s, peel=peel) for s in (model.series, changed))
        values = [evaluate(truth.position, design(one))[0] for one in (before, after)]
        return values[1] - values[0]

    assert change(3) == 0
    assert change(2) > 100


def test_a_missing_cv_is_never_patched(simulate):
    model, _ = simulate()
    cv = np.where(model.series[0].years == 1995, np.nan, 0.1)
    model = replace(model, series=(replace(model.series[0], cv=cv),))
    with pytest.raises(AnalysisError, match=r"net has no CV in 1995.*weighting to equal"):
        design(model)


def test_a_flat_prior_adds_no_penalty(simulate):
    model, truth = simulate()
    position = np.r_[0.9, truth.position[1:]]
    flat = replace(model, pup_survival=Uniform(lower=0.3, upper=1))
    penalty = evaluate(position, design(model))[0] - evaluate(position, design(flat))[0]
    assert penalty == pytest.approx(0.5 * (np.log(0.9 / 0.6) / 0.15) ** 2)
