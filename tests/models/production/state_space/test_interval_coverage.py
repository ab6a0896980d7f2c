"""If stocks are drawn from the priors, the truth's posterior quantile is uniform (Cook's check)."""

import numpy as np
from scipy import stats

from shark_calc.inference import priors
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space.model import StateSpaceModel
from shark_calc.models.production.state_space.observations import observe
from shark_calc.models.production.state_space.sampling import sample_posterior

STOCKS = 30
CATCH = np.r_[np.linspace(20, 110, 12), np.linspace(90, 15, 10)]
YEARS, CV = np.arange(len(CATCH)), np.full(len(CATCH), 0.1)
MODEL = StateSpaceModel(
    k=priors.Lognormal.from_median(1800, 0.2),
    r=priors.Lognormal.from_median(0.15, 0.3),
    initial_depletion=priors.Lognormal.from_median(0.9, 0.1),
    process_variance=priors.InverseGamma(shape=4, scale=0.01),
    observation_variance=priors.Lognormal.from_median(0.01, 1),
)


def quantiles_of_the_truth(rng):
    k, r, start, process, *added = np.r_[
        rng.lognormal(np.log([1800, 0.15, 0.9]), [0.2, 0.3, 0.1]),
        0.01 / rng.gamma(4),
        rng.lognormal(np.log(0.01), 1, size=2),
    ]
    expected, depletion = start, []
    for catch in CATCH:
        depletion.append(now := expected * rng.lognormal(0, np.sqrt(process)))
        expected = now + r * now * (1 - now) - catch / k
    log_sds = np.sqrt(np.log1p(CV**2) + np.c_[added])
    series = [IndexSeries("", YEARS, depletion * rng.lognormal(0, sd), CV) for sd in log_sds]
    fit = sample_posterior(MODEL, observe(CATCH, series), rng, chains=1, draws=200, extend=False)
    theta = fit.theta
    below = {
        "K": theta.k < k,
        "MSY": theta.r * theta.k < r * k,
        "last depletion": np.exp(fit.log_depletion[:, YEARS[-1]]) < depletion[-1],
        "process variance": theta.process_variance < process,
        "observation variance": theta.observation_variance[:, 1] < added[1],
    }
    return {name: draws.mean() for name, draws in below.items()}


def test_intervals_cover_the_truth_at_their_nominal_rate():
    rng = np.random.default_rng(1)
    stocks = [quantiles_of_the_truth(rng) for _ in range(STOCKS)]
    for name in stocks[0]:
        quantiles = np.array([stock[name] for stock in stocks])
        assert stats.kstest(quantiles, "uniform").pvalue > 0.002, name
        for level in (0.5, 0.8, 0.95):
            covered = int(np.sum(abs(quantiles - 0.5) < level / 2))
            assert stats.binomtest(covered, STOCKS, level).pvalue > 0.002, (name, level, covered)
