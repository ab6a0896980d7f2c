"""The model against R's fit to albacore, and against simulated stocks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import Lognormal, LogUniform
from shark_calc.models.production.dynamics import ProductionCurve
from shark_calc.models.production.index_likelihood import IndexLikelihood, IndexSeries
from shark_calc.models.production.indicators import indicators
from shark_calc.models.production.maximum_likelihood import fit_maximum_likelihood
from shark_calc.models.production.observation_error import ObservationErrorModel

CATCH = np.concatenate([np.linspace(20, 110, 12), np.linspace(90, 15, 10)])
PRIORS = {
    "r": Lognormal.from_median(0.15, 0.4),
    "K": LogUniform(lower=500, upper=3000),
    "initial_depletion": Lognormal.from_median(0.9, 0.1, upper=1.1),
}


def model_of(index, catch=CATCH, priors=PRIORS, weighting="integrated", **options):
    series = IndexSeries("survey", np.arange(len(index)), index, np.full(len(index), np.nan))
    return ObservationErrorModel(
        2000, catch, priors, IndexLikelihood((series,), weighting), **options
    )


def true_biomass(r, K, initial_depletion, shape=2.0):
    """The simulated stock, written apart from the model. None if it dies out."""
    biomass = [initial_depletion * K]
    for catch in CATCH:
        biomass.append(
            biomass[-1] + r * biomass[-1] * (1 - (biomass[-1] / K) ** (shape - 1)) - catch
        )
        if biomass[-1] <= 0:
            return None
    return np.array(biomass[:-1])


def test_the_albacore_fit_matches_r(shared_data):
    data = pd.read_csv(shared_data / "production_albacore.csv")
    expected = pd.read_csv(shared_data / "ref_production_schaefer_mle.csv").iloc[0]
    priors = {**PRIORS, "initial_depletion": 1.0}
    model = model_of(data["index"].to_numpy(), data["catch"].to_numpy(), priors, "common_variance")
    best = {name: np.array([x]) for name, x in fit_maximum_likelihood(model).parameters.items()}
    path = model.depletion(best)
    log_q, sd = model.indices.catchability_and_sd(np.log(path * best["K"]))["survey"]
    found = {
        **best,
        "q": np.exp(log_q),
        "sigma": sd[0],
        "msy": model.curve.msy(best["r"], best["K"]),
        "depletion_last_year": path[-2],
        "depletion_next_year": path[-1],
    }
    for name, value in found.items():
        assert value[0] == pytest.approx(expected[name], rel=2e-4), name


@pytest.mark.parametrize("shape", [2.0, 4.0])
def test_a_nearly_exact_index_gives_back_the_simulated_stock(shape):
    truth = {"r": 0.2, "K": 1200.0, "initial_depletion": 0.9}
    index = 0.003 * true_biomass(**truth, shape=shape) * (1 + 1e-4 * (-1) ** np.arange(22))
    priors = {**PRIORS, "initial_depletion": 0.9}
    model = model_of(
        index, priors=priors, weighting="common_variance", curve=ProductionCurve(shape)
    )
    best = fit_maximum_likelihood(model, 1e-4).parameters
    assert best == pytest.approx({"r": 0.2, "K": 1200.0}, rel=2e-3)


def test_intervals_cover_simulated_truth_at_their_nominal_rate():
    rng, ranks = np.random.default_rng(2006), []
    while len(ranks) < 150:
        truth = {name: prior.sample(rng, 1)[0] for name, prior in PRIORS.items()}
        if (biomass := true_biomass(**truth)) is None:
            continue
        model = model_of(biomass * rng.lognormal(-5, 0.2, len(biomass)))
        draws = model.sample(rng, relative_error=0.05)
        found = indicators(model.trajectories(draws.parameters)[0])
        pairs = [
            (draws.parameters["K"], truth["K"]),
            (found["MSY", None], truth["r"] * truth["K"] / 4),
            (found["depletion", 2021], biomass[-1] / truth["K"]),
            (found["f_ratio", 2021], CATCH[-1] / biomass[-1] / (truth["r"] / 2)),
        ]
        ranks.append([draws.weights @ (values < value) for values, value in pairs])
    for level in (0.5, 0.8, 0.95):
        covered = (np.abs(np.array(ranks) - 0.5) < level / 2).sum(axis=0)
        fewest, most = stats.binom.interval(0.999, len(ranks), level)
        assert ((fewest <= covered) & (covered <= most)).all(), (level, covered)


def test_timing_conventions_and_the_unknown_early_catch_worked_out():
    values = {"r": 0.2, "K": 100.0, "initial_depletion": 0.5, "C0": 15.0}
    draw = {"r": np.array([0.2])}
    options = {"mid_year_indices": True, "report_end_of_year": True}
    model = model_of(np.ones(2), np.array([np.nan, 4.8]), values | {"r": PRIORS["r"]}, **options)
    history, final = model.trajectories(draw)
    assert model.indexed(model.depletion(draw))[:, 0] == pytest.approx([0.45, 0.4])
    assert [*history.depletion[0], *final] == pytest.approx([0.4, 0.4, 0.4])
    found = indicators(history)
    assert found["catch_over_replacement", 2001] == pytest.approx(1)
    assert found["f_ratio", 2001] == pytest.approx(4.8 / 40 / 0.1)


def test_a_catch_that_no_stock_survives_is_named():
    model = model_of(np.ones(22), CATCH * 1000)
    with pytest.raises(AnalysisError, match=r"does not survive the catch.*same unit"):
        model.sample(np.random.default_rng(0))
