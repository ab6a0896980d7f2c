"""JAGS samples the states and each q directly, so it checks every change of variable made here.

Its answers in `jags/` come from `jags/make.R`, with JAGS 4.3.1.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shark_calc.inference import convergence, priors
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space.model import StateSpaceModel
from shark_calc.models.production.state_space.observations import observe
from shark_calc.models.production.state_space.sampling import sample_posterior

JAGS = Path(__file__).parent / "jags"


def numbered(name, columns):
    return {f"{name}[{i}]": column for i, column in enumerate(columns.T, start=1)}


def assert_agrees_with_jags(posterior, draws, file):
    """The mean of each logarithm within four Monte Carlo errors, and its SD within 8%."""
    assert posterior.divergences == 0
    for jags in pd.read_csv(JAGS / file).itertuples():
        logs = posterior.by_chain(np.log(draws[jags.quantity]))
        mean = convergence.mean(logs)
        error = np.hypot(mean.mc_error, jags.mc_error)
        assert error < 0.07 * jags.log_sd, f"{jags.quantity} is too noisy to compare"
        assert mean.value == pytest.approx(jags.log_mean, abs=4 * error), jags.quantity
        assert logs.std() == pytest.approx(jags.log_sd, rel=0.08), jags.quantity


@pytest.fixture(scope="module")
def albacore(shared_data):
    _, catch, index = pd.read_csv(shared_data / "production_albacore.csv").to_numpy().T
    model = StateSpaceModel(
        k=priors.Lognormal(log_mean=5.042905, log_sd=3.7603664**-0.5, lower=10, upper=1000),
        r=priors.Lognormal(log_mean=-1.38, log_sd=3.845**-0.5, lower=0.01, upper=1.2),
        initial_depletion=1.0,
        process_variance=priors.InverseGamma(shape=3.785518, scale=0.010223),
        observation_variance=priors.InverseGamma(shape=1.708603, scale=0.008613854),
    )
    series = IndexSeries("CPUE", np.arange(len(index)), index, np.full(len(index), np.nan))
    return sample_posterior(model, observe(catch, [series]), np.random.default_rng(1), draws=3000)


def test_albacore_agrees_with_jags(albacore):
    theta = albacore.theta
    draws = {
        "K": theta.k,
        "r": theta.r,
        "inverse_q": theta.k / np.exp(albacore.log_scale),
        "process_precision": 1 / theta.process_variance,
        "observation_precision": 1 / theta.observation_variance,
        **numbered("P", np.exp(albacore.log_depletion)),
    }
    assert_agrees_with_jags(albacore, draws, "albacore.csv")


def test_albacore_agrees_with_meyer_and_millar(albacore, shared_data):
    k, r = albacore.theta.k[:, 0], albacore.theta.r[:, 0]
    q, depletion = np.exp(albacore.log_scale[:, 0]) / k, np.exp(albacore.log_depletion[:, -1])
    draws = {"K": k, "r": r, "q": q, "P1990": depletion, "B1990": k * depletion}
    draws |= {"MSY": albacore.model.curve.msy(r, k), "EMSY": albacore.model.curve.fmsy(r) / q}
    printed = pd.read_csv(shared_data / "ref_albacore_meyer_millar.csv", index_col="quantity")
    means = {name: values.mean() for name, values in draws.items()}
    assert means == pytest.approx(printed["published_mean"].dropna().to_dict(), rel=0.05)


def test_pella_tomlinson_with_an_unknown_catch_and_added_variances_agrees_with_jags():
    catch = pd.read_csv(JAGS / "late_peak_simulated_catch.csv")["catch"].to_numpy()
    series = [
        IndexSeries(str(name), rows["year"].to_numpy() - 1, *rows[["index", "cv"]].to_numpy().T)
        for name, rows in pd.read_csv(JAGS / "late_peak_simulated_indices.csv").groupby("series")
    ]
    model = StateSpaceModel(
        k=priors.Lognormal.from_median(1000, 0.5),
        r=priors.Lognormal.from_median(0.1, 0.3),
        initial_depletion=priors.Uniform(lower=0.6, upper=1),
        unknown_catch=priors.Normal(mean=40, sd=20, lower=0),
        process_variance=priors.InverseGamma(shape=4, scale=0.01),
        observation_variance=priors.Lognormal.from_median(0.01, 1),
        curve=ProductionCurve(shape=4),
    )
    data = observe(catch, series, fixed_sd=0.05)
    posterior = sample_posterior(model, data, np.random.default_rng(1), draws=2000)
    theta = posterior.theta
    draws = {
        "K": theta.k,
        "r": theta.r,
        "psi": theta.initial_depletion,
        "C0": theta.unknown_catch,
        "sigma2": theta.process_variance,
        **numbered("tau2", theta.observation_variance),
        **numbered("q", np.exp(posterior.log_scale) / theta.k),
        **numbered("P", np.exp(posterior.log_depletion)),
    }
    assert_agrees_with_jags(posterior, draws, "late_peak.csv")
