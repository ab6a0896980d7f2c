"""Sampling-importance-resampling (McAllister and Kirkwood 1998), with three importance functions.

The sampler works on normal scores, z = Phi^-1(F(x)) for each prior F. There the joint prior is
standard normal whatever its bounds and units, so no draw falls out of bounds.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import special

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference import weighted
from shark_calc.inference.priors import Prior
from shark_calc.inference.student_mixture import StudentMixture

ImportanceFunction = Literal["adaptive", "prior", "multivariate_t"]
Parameters = Mapping[str, FloatArray]
LogLikelihood = Callable[[Parameters], FloatArray]

_BATCH = 10_000  # Small enough for a batch's trajectories to stay in the processor's cache.
_SEARCH_BATCHES = 50
_ADAPTATION_POINTS = 2_500
_ADAPTATION_ROUNDS = 30
_MOST_HALVINGS = 5
_COMPONENTS = 12
_PRIOR_SHARE = 0.15
_PRIOR_FLATTENING = 0.3
_VARIANCE_EXPANSION = 2.0
_SCORE_LIMIT = 8.0  # Beyond it the normal distribution function rounds to 1.
_NEGLIGIBLE_LOG_WEIGHT = 30.0


class NoSupportError(AnalysisError):
    """The likelihood is zero at every draw from the priors, or at all but a handful."""


@dataclass(frozen=True)
class WeightedDraws:
    """Draws that carry weight, out of ``proposed`` draws from the importance function.

    ``log_prior_ratio`` is ln(prior density / importance density).
    """

    parameters: dict[str, FloatArray]
    scores: FloatArray
    log_likelihood: FloatArray
    log_prior_ratio: FloatArray
    proposed: int

    @cached_property
    def weights(self) -> FloatArray:
        """Posterior probabilities of the draws."""
        return weighted.normalize(self.log_likelihood + self.log_prior_ratio)

    @property
    def relative_error(self) -> float:
        """The Monte Carlo error of a posterior mean as a share of the SD, 1 / sqrt(ESS)."""
        return weighted.effective_size(self.weights) ** -0.5


@dataclass(frozen=True)
class _Target:
    priors: Mapping[str, Prior]
    log_likelihood: LogLikelihood
    rng: np.random.Generator
    batch: int

    def parameters(self, scores: FloatArray) -> dict[str, FloatArray]:
        levels = special.ndtr(np.clip(scores, -_SCORE_LIMIT, _SCORE_LIMIT))
        return {
            name: prior.quantile(level)
            for (name, prior), level in zip(self.priors.items(), levels, strict=True)
        }

    def draw(self, mixture: StudentMixture | None, prior_share: float) -> WeightedDraws:
        """One batch: a share from the priors and the rest from the mixture."""
        from_prior = round(self.batch * prior_share) if mixture else self.batch
        scores = self.rng.standard_normal((len(self.priors), from_prior))
        ratio = np.zeros(self.batch)
        if mixture:
            scores = np.hstack([scores, mixture.sample(self.rng, self.batch - from_prior)])
            log_prior = _log_standard_normal(scores)
            rest = (1 - prior_share) * np.exp(mixture.log_density(scores))
            ratio = log_prior - np.log(prior_share * np.exp(log_prior) + rest)
        parameters = self.parameters(scores)
        return WeightedDraws(parameters, scores, self.log_likelihood(parameters), ratio, self.batch)


def _log_standard_normal(scores: FloatArray) -> FloatArray:
    return -0.5 * ((scores**2).sum(axis=0) + len(scores) * np.log(2 * np.pi))


def _pool(batches: list[WeightedDraws], margin: float = _NEGLIGIBLE_LOG_WEIGHT) -> WeightedDraws:
    """Join batches, dropping draws whose log weight is more than ``margin`` below the best."""
    log_likelihood = np.concatenate([batch.log_likelihood for batch in batches])
    ratio = np.concatenate([batch.log_prior_ratio for batch in batches])
    log_weights = log_likelihood + ratio
    keep = np.isfinite(log_weights)
    keep[keep] = log_weights[keep] >= log_weights.max(initial=-np.inf, where=keep) - margin
    return WeightedDraws(
        {
            name: np.concatenate([batch.parameters[name] for batch in batches])[keep]
            for name in batches[0].parameters
        },
        np.hstack([batch.scores for batch in batches])[:, keep],
        log_likelihood[keep],
        ratio[keep],
        sum(batch.proposed for batch in batches),
    )


def require_support(
    priors: Mapping[str, Prior], log_likelihood: LogLikelihood, rng: np.random.Generator
) -> None:
    """Raise the ``NoSupportError`` that ``sample_posterior`` would, if it would."""
    _find_support(_Target(priors, log_likelihood, rng, _BATCH))


def _find_support(target: _Target) -> WeightedDraws:
    """Prior draws with a likelihood above zero, enough of them to start from."""
    found = _pool([target.draw(None, 1)], np.inf)
    while len(found.log_likelihood) < 200 and found.proposed < _SEARCH_BATCHES * _BATCH:
        found = _pool([found, target.draw(None, 1)], np.inf)
    if len(found.log_likelihood) < 20:
        raise NoSupportError(
            f"{len(found.log_likelihood)} of {found.proposed:,} draws from the priors are possible"
        )
    return found


def _adapt(target: _Target, draws: WeightedDraws) -> StudentMixture:
    """Move a mixture from the prior to the posterior through tempered likelihoods.

    Each round raises the likelihood to the highest power that leaves enough effective draws to
    refit the mixture. It ends once three rounds have used the whole likelihood. The prior is
    flattened throughout, so that the mixture follows a ridge well into the posterior's tails.
    A thin ridge beside a wide plateau can stall the power, so each stall asks for fewer draws.
    """
    powers = np.append(0.7 ** np.arange(60), 0.0)
    untempered_rounds, highest, stalls = 0, -1.0, 0
    for _ in range(_ADAPTATION_ROUNDS):
        wanted = min(500, len(draws.log_likelihood) / 3) / 2 ** min(stalls, _MOST_HALVINGS)
        best_size = 0.0
        base = draws.log_prior_ratio - _PRIOR_FLATTENING * _log_standard_normal(draws.scores)
        for candidate in powers:
            trial = weighted.normalize(candidate * draws.log_likelihood + base)
            size = weighted.effective_size(trial)
            if size > best_size:
                power, weights, best_size = candidate, trial, size
            if size >= wanted:
                break
        points = draws.scores[:, weighted.resample(weights, _ADAPTATION_POINTS, target.rng)]
        mixture = StudentMixture.fit(points, int(np.clip(best_size // 50, 1, _COMPONENTS)))
        stalls = 0 if power > highest or power == 1 else stalls + 1
        highest = max(highest, power)
        untempered_rounds += power == 1
        if untempered_rounds == 3:
            break
        draws = _pool([target.draw(mixture, _PRIOR_SHARE)], np.inf)
    return mixture


def _student_at_mode(target: _Target, draws: WeightedDraws) -> StudentMixture:
    """One t distribution at the posterior mode, with twice the inverse Hessian as its scale."""
    from scipy.optimize import minimize

    def cost(scores: FloatArray) -> FloatArray:
        return -target.log_likelihood(target.parameters(scores)) - _log_standard_normal(scores)

    mode = minimize(
        lambda z: cost(z[:, None])[0],
        draws.scores[:, cost(draws.scores).argmin()],
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-9, "maxfev": 4000},
    ).x
    step = 1e-4
    shifts = step * np.eye(len(mode))

    def corner(a: int, b: int) -> FloatArray:
        points = mode[:, None, None] + a * shifts[:, :, None] + b * shifts[:, None, :]
        return cost(points.reshape(len(mode), -1)).reshape(shifts.shape)

    with np.errstate(invalid="ignore"):
        hessian = (corner(1, 1) - corner(1, -1) - corner(-1, 1) + corner(-1, -1)) / (4 * step**2)
    if not (np.isfinite(hessian).all() and np.linalg.eigvalsh(hessian).min() > 0):
        raise AnalysisError(
            "The posterior has no smooth peak on which to centre a multivariate t distribution. "
            "Use the adaptive importance function."
        )
    scale = _VARIANCE_EXPANSION * np.linalg.inv(hessian)
    return StudentMixture(np.ones(1), mode[None], scale[None])


def sample_posterior(
    priors: Mapping[str, Prior],
    log_likelihood: LogLikelihood,
    rng: np.random.Generator,
    importance_function: ImportanceFunction = "adaptive",
    relative_error: float = 0.01,
    max_draws: int = 2_000_000,
    batch: int = _BATCH,
) -> WeightedDraws:
    """Draw until ``WeightedDraws.relative_error`` meets the target or ``max_draws`` are spent.

    The adaptive importance function keeps a share of draws from the priors, which bounds the
    weights and covers far tails. Draws used to adapt are discarded, so those returned are
    independent draws from one fixed distribution. A smaller ``batch`` suits a costly likelihood.
    """
    target = _Target(priors, log_likelihood, rng, batch)
    support = _find_support(target)
    mixture, prior_share = None, _PRIOR_SHARE
    if importance_function == "adaptive":
        mixture = _adapt(target, support)
    elif importance_function == "multivariate_t":
        mixture, prior_share = _student_at_mode(target, support), 0.0
    draws = _pool([target.draw(mixture, prior_share)])
    while draws.proposed < max_draws:
        shortfall = (draws.relative_error / relative_error) ** 2 if draws.scores.size else 2.0
        if shortfall <= 1:
            break
        more = min(draws.proposed * min(shortfall - 1, 4), max_draws - draws.proposed)
        batches = [_pool([target.draw(mixture, prior_share)]) for _ in range(-int(-more // batch))]
        draws = _pool([draws, *batches])
    if draws.scores.shape[1] < 2:
        raise AnalysisError(
            f"Fewer than two of {draws.proposed:,} draws carry any weight: the likelihood is far "
            "narrower than the importance function. Look for CVs that are too small or indices "
            "that conflict, and use the adaptive importance function."
        )
    return draws
