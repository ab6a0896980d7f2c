"""The No-U-Turn sampler (Hoffman and Gelman 2014) for any log density that JAX can differentiate.

BlackJAX makes the transitions and tunes the step size. This module arranges them so that one
compiled loop serves warm-up, sampling, every chain and every data set of the same shape.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from blackjax.adaptation.step_size import dual_averaging_adaptation
from blackjax.mcmc import nuts
from blackjax.mcmc.hmc import HMCState

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.compilation import compiled
from shark_calc.inference.splitmix import SPLITMIX

jax.config.update("jax_enable_x64", True)

LogDensity = Callable[[Any, Any], Any]

MAX_TREE_DEPTH = 10
_BLOCK = 250  # transitions per call of the compiled loop
_WARMUP_SHARES = (0.1, 0.15, 0.25, 0.3, 0.2)  # the last window tunes the step size alone
_CAUTIOUS_ACCEPTANCE = (0.95, 0.99, 0.998)
_UNEVALUATED = -1e300


@dataclass(frozen=True)
class Chains:
    """Draws kept after warm-up, with what the sampler noticed while making them."""

    positions: FloatArray  # [chain, draw, parameter]
    divergences: int
    target_acceptance: float  # of the run that was kept
    steps_per_draw: float


class _Trace(NamedTuple):
    positions: Any
    densities: Any
    gradients: Any
    divergent: Any
    steps: Any

    @property
    def end(self) -> HMCState:
        return HMCState(self.positions[-1], self.densities[-1], self.gradients[-1])


def sample(
    log_density: LogDensity,
    data: Any,
    start: FloatArray,
    *,
    seed: int,
    chains: int = 4,
    draws: int = 1000,
    warmup: int = 300,
    covariance: FloatArray | None = None,
    target_acceptance: float = 0.85,
    retry: bool = True,
    single_kernel: bool = False,
) -> Chains:
    """Draw from the density proportional to exp(log_density(position, data)).

    Parameters
    ----------
    log_density
        A function of an unconstrained vector and of `data`. Pass the same module-level function
        each time, never a closure: it is compiled once for each shape of `data`.
    data
        Any JAX pytree of arrays.
    start, covariance
        A rough posterior mean and covariance (the identity if omitted), such as a mode and its
        inverse Hessian. Chains start scattered around `start`; warm-up refines the covariance.
    draws, warmup
        Transitions per chain. Chains pool their warm-up draws to learn one dense metric.
    retry
        After a divergent transition, abandon the run and repeat it with smaller steps, up to an
        acceptance of 0.998. The last run is returned whether or not it diverged.
    single_kernel
        Two or three times faster for a small model of plain arithmetic; see `compilation`.
    """
    rng = np.random.default_rng(seed)
    size = len(start)
    scale = np.eye(size) if covariance is None else np.linalg.cholesky(covariance).astype(float)
    block = partial(compiled(_block, log_density, single_kernel), jax.device_put(data))
    advance = partial(_advance, block, rng)
    states = [_scattered_start(advance, start, scale, rng) for _ in range(chains)]
    step_size = 0.25
    targets = [target_acceptance]
    targets += [a for a in _CAUTIOUS_ACCEPTANCE if retry and a > target_acceptance]
    for target in targets:
        for window, share in enumerate(_WARMUP_SHARES, start=1):
            length = max(round(share * warmup), 10)
            runs = [advance(state, scale, step_size, length, target) for state in states]
            states = [trace.end for trace, _ in runs]
            step_size = float(np.median([tuned for _, tuned in runs]))
            if window < len(_WARMUP_SHARES):
                scale = _refined_scale(scale, [trace for trace, _ in runs])
        traces, divergences = [], 0
        for state in states:
            traces.append(advance(state, scale, step_size, draws)[0])
            divergences += int(traces[-1].divergent.sum())
            if divergences and target < targets[-1]:
                break
        if not divergences:
            break
    return Chains(
        positions=np.stack([trace.positions for trace in traces]),
        divergences=divergences,
        target_acceptance=target,
        steps_per_draw=float(np.mean([trace.steps for trace in traces])),
    )


def _scattered_start(
    advance: Callable[..., tuple[_Trace, float]],
    start: FloatArray,
    scale: FloatArray,
    rng: np.random.Generator,
) -> HMCState:
    """A random point near `start`, drawn closer until the density has a gradient there.

    A transition with a tiny step evaluates it, which spares compiling the density a second time.
    """
    for spread in (*(2.0 ** -np.arange(12)), 0.0):
        position = start + scale @ rng.uniform(-2 * spread, 2 * spread, len(start))
        trace, _ = advance(HMCState(position, _UNEVALUATED, 0 * position), scale, 1e-8, 1)
        if trace.end.logdensity > _UNEVALUATED and np.isfinite(trace.gradients).all():
            return trace.end
    raise AnalysisError(
        "The sampler found no starting point at which the posterior density is finite. "
        "Check that the priors allow a stock that could have produced the data."
    )


def _refined_scale(scale: FloatArray, traces: list[_Trace]) -> FloatArray:
    """A square root of the metric, from the spread of both the draws and their gradients.

    For a normal target, cov(draws) and inverse cov(gradients) both estimate the covariance, and
    their geometric mean is exact after few draws, where either alone needs thousands.
    """
    settled = slice(len(traces[0].positions) // 4, None)
    draws = np.linalg.solve(scale, np.concatenate([t.positions[settled] for t in traces]).T)
    gradients = (np.concatenate([t.gradients[settled] for t in traces]) @ scale).T
    spread, steepness = draws.std(axis=1), gradients.std(axis=1)
    if not (spread.all() and steepness.all()):
        return scale
    stretch = np.sqrt(spread / steepness)
    ridge = np.diag(spread * steepness) * 5 / draws.shape[1]
    of_draws = np.atleast_2d(np.cov(draws / stretch[:, None])) + ridge
    root = _matrix_power(np.atleast_2d(np.cov(gradients * stretch[:, None])) + ridge, 0.5)
    rotation = np.linalg.solve(root, _matrix_power(root @ of_draws @ root, 0.25))
    return scale @ (stretch[:, None] * rotation)


def _matrix_power(symmetric: FloatArray, power: float) -> FloatArray:
    values, vectors = np.linalg.eigh(symmetric)
    return (vectors * np.maximum(values, values.max() * 1e-14) ** power) @ vectors.T


def _advance(
    run_block: Callable[..., tuple[_Trace, Any]],
    rng: np.random.Generator,
    state: HMCState,
    scale: FloatArray,
    step_size: float,
    length: int,
    target: float = 0.0,
) -> tuple[_Trace, float]:
    """Move one chain `length` transitions, tuning the step size if `target` is above 0."""
    blocks, unscale = [], np.linalg.inv(scale)
    for done in range(0, length, _BLOCK):
        count = min(_BLOCK, length - done)
        seed = rng.integers(2**32, size=2, dtype=np.uint32)
        origin, density, gradient = state
        first = HMCState(0 * origin, np.float64(density), gradient @ scale)
        block, tuned = run_block(seed, first, origin, scale, step_size, count, target)
        offsets, densities, gradients, *rest = (np.asarray(column)[:count] for column in block)
        blocks.append(_Trace(origin + offsets @ scale.T, densities, gradients @ unscale, *rest))
        state, step_size = blocks[-1].end, float(tuned)
    return _Trace(*map(np.concatenate, zip(*blocks, strict=True))), step_size


def _block(
    log_density: LogDensity,
    data: Any,
    seed: Any,
    first: HMCState,
    origin: Any,
    scale: Any,
    step_size: Any,
    count: Any,
    target: Any,
) -> tuple[_Trace, Any]:
    """Up to _BLOCK transitions of z, where position = origin + scale z, under a unit metric."""
    size = len(origin)
    kernel = nuts.build_kernel()
    begin_tuning, tune, tuned = dual_averaging_adaptation(target)
    keys = jax.random.split(jax.random.wrap_key_data(seed, impl=SPLITMIX), _BLOCK)

    def whitened(z: Any) -> Any:
        return log_density(origin + scale @ z, data)

    def transition(i: Any, carry: Any) -> Any:
        state, tuning, trace = carry
        step = jnp.where(target > 0, jnp.exp(tuning.log_step_size), step_size)
        state, info = kernel(keys[i], state, whitened, step, jnp.ones(size), MAX_TREE_DEPTH)
        row = (*state, info.is_divergent, info.num_integration_steps)
        trace = _Trace(*(column.at[i].set(new) for column, new in zip(trace, row, strict=True)))
        return state, tune(tuning, info.acceptance_rate), trace

    vectors = jnp.zeros((_BLOCK, size))
    numbers, flags, counts = (jnp.zeros(_BLOCK, kind) for kind in (float, bool, int))
    carry = (first, begin_tuning(step_size), _Trace(vectors, numbers, vectors, flags, counts))
    _, tuning, trace = jax.lax.fori_loop(0, count, transition, carry)
    return trace, jnp.where(target > 0, tuned(tuning), step_size)
