"""Posterior modes within bounds, their normal approximation, and profiles.

An objective is a negative log posterior that returns its value and its gradient.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from shark_calc.arrays import BoolArray, FloatArray
from shark_calc.errors import AnalysisError

Objective = Callable[[FloatArray], tuple[float, FloatArray]]

MAX_GRADIENT = 1e-6
_HESSIAN_STEP = 1e-5
_FLAT_CURVATURE = 1e-5  # an SD of 300 times a parameter's scale
_SAME_OBJECTIVE = 1e-5
_NEWTON_STEPS = 30
_NEARBY = 1e-4  # a move, in units of scale, that leaves the Hessian as good as new


@dataclass(frozen=True)
class Box:
    """Each parameter's bounds (equal bounds fix it) and the size of a typical change in it."""

    lower: FloatArray
    upper: FloatArray
    scale: FloatArray

    @classmethod
    def unbounded(cls, size: int) -> "Box":
        return cls(np.full(size, -np.inf), np.full(size, np.inf), np.ones(size))

    def clip(self, position: FloatArray) -> FloatArray:
        return np.clip(position, self.lower, self.upper)


@dataclass(frozen=True)
class Mode:
    """A local minimum of an objective.

    `root` is a square root of the inverse Hessian. It gives no variance to a parameter that is
    fixed or held at a bound (`free` is False), nor to a direction in which the objective is flat.
    """

    position: FloatArray
    objective: float
    free: BoolArray
    root: FloatArray
    max_gradient: float
    flat_directions: int
    is_minimum: bool

    @property
    def covariance(self) -> FloatArray:
        return self.root @ self.root.T

    @property
    def converged(self) -> bool:
        return self.is_minimum and self.max_gradient < MAX_GRADIENT


def differentiate(function: Callable[[Any, Any], Any], data: Any) -> Objective:
    """`function(position, data)` with its gradient, by automatic differentiation in JAX.

    Pass a module-level function, not a closure: it is compiled once for each shape of `data`,
    which may be any pytree of arrays.
    """
    import jax

    from shark_calc.inference.compilation import compiled

    jax.config.update("jax_enable_x64", True)
    with_gradient = compiled(_with_gradient, function)
    on_device = jax.device_put(data)

    def objective(position: FloatArray) -> tuple[float, FloatArray]:
        value, gradient = with_gradient(position, on_device)
        return float(value), np.asarray(gradient)

    return objective


def _with_gradient(function: Callable[[Any, Any], Any], position: Any, data: Any) -> Any:
    import jax

    return jax.value_and_grad(function)(position, data)


def find_modes(objective: Objective, starts: Iterable[FloatArray], box: Box) -> list[Mode]:
    """The distinct modes reached from `starts`, best first.

    Searches that did not converge are left out, unless none did: check `converged`.
    """
    found: list[Mode] = []
    for start in starts:
        position, value = descend(objective, start, box)
        known = any(m.converged and abs(value - m.objective) < _SAME_OBJECTIVE for m in found)
        if np.isfinite(value) and not known:
            found.append(polish(objective, position, box))
    if not found:
        raise AnalysisError(
            "The posterior density is zero at every starting point. "
            "Check that the priors allow a stock that could have produced the data."
        )
    ranked = sorted([m for m in found if m.converged] or found, key=lambda m: m.objective)
    gaps = np.diff([m.objective for m in ranked], prepend=-np.inf)
    return [mode for mode, gap in zip(ranked, gaps, strict=True) if gap > _SAME_OBJECTIVE]


def descend(
    objective: Objective, start: FloatArray, box: Box, tolerance: float = 1e-11
) -> tuple[FloatArray, float]:
    """A point near a minimum, and its objective, by L-BFGS-B."""

    def scaled(z: FloatArray) -> tuple[float, FloatArray]:
        value, gradient = objective(z * box.scale)
        return value, gradient * box.scale

    result = optimize.minimize(
        scaled,
        box.clip(start) / box.scale,
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(box.lower / box.scale, box.upper / box.scale),
        options={"ftol": tolerance, "gtol": 1e-7, "maxiter": 2000, "maxcor": 20},
    )
    return box.clip(result.x * box.scale), float(result.fun)


def polish(objective: Objective, position: FloatArray, box: Box) -> Mode:
    """Newton steps until the gradient vanishes, so that the mode repeats on any machine."""
    hessian, measured_at, measured = np.empty((0, 0)), np.inf * box.scale, box.lower > box.upper
    for remaining in range(_NEWTON_STEPS, -1, -1):
        value, gradient = objective(position)
        slope = gradient * box.scale
        free = (box.lower < box.upper) & ~_blocked(position, -slope, box)
        if (free & ~measured).any() or (abs(position - measured_at) > _NEARBY * box.scale).any():
            hessian = _scaled_hessian(objective, position, box, free)
            measured_at, measured = position, free
        if np.abs(slope[free]).max(initial=0) < MAX_GRADIENT / 100 or not remaining:
            break
        improved = _newton_step(objective, position, box, free, hessian)
        if improved is position:
            break
        # A second step with the same Hessian costs little, and often saves computing another.
        position = _newton_step(objective, improved, box, free, hessian)
    curvature, axes = np.linalg.eigh(hessian[np.ix_(free, free)])
    curved = np.abs(curvature) > _FLAT_CURVATURE
    root = np.zeros((len(position), free.sum()))
    # The symmetric root is unique, whatever signs the eigenvectors were given.
    root[free] = (axes[:, curved] / np.abs(curvature[curved]) ** 0.5) @ axes[:, curved].T
    return Mode(
        position=position,
        objective=value,
        free=free,
        root=box.scale[:, None] * root,
        max_gradient=float(np.abs(slope[free]).max(initial=0)),
        flat_directions=int((~curved).sum()),
        is_minimum=bool((curvature[curved] > 0).all()),
    )


def _blocked(position: FloatArray, direction: FloatArray, box: Box) -> BoolArray:
    """Which parameters a bound stops from moving in `direction`."""
    margin = 1e-9 * box.scale
    at_lower, at_upper = position <= box.lower + margin, position >= box.upper - margin
    return (at_lower & (direction <= 0)) | (at_upper & (direction >= 0))


def _newton_step(
    objective: Objective, position: FloatArray, box: Box, free: BoolArray, hessian: FloatArray
) -> FloatArray:
    """A lower point, no further than the first bound in the way; `position` if there is none."""
    value, gradient = objective(position)
    while True:
        curvature, axes = np.linalg.eigh(hessian[np.ix_(free, free)])
        along_axes = (gradient * box.scale)[free] @ axes
        step = np.zeros_like(position)
        step[free] = -axes @ (along_axes / np.maximum(np.abs(curvature), _FLAT_CURVATURE))
        stopped = free & _blocked(position, step, box)
        if not stopped.any():
            break
        free = free & ~stopped
    step *= box.scale
    moves = step != 0
    room = (np.where(step > 0, box.upper, box.lower) - position)[moves] / step[moves]
    for length in room.min(initial=1.0) * 0.5 ** np.arange(20):
        trial = box.clip(position + length * step)
        if objective(trial)[0] <= value + 1e-12 * (1 + abs(value)):
            return trial
    return position


def _scaled_hessian(
    objective: Objective, position: FloatArray, box: Box, free: BoolArray
) -> FloatArray:
    """Central differences of the exact gradient: eight digits, and nothing more to compile."""
    rows = np.zeros((len(position), len(position)))
    for row, step in zip(
        np.flatnonzero(free), np.diag(_HESSIAN_STEP * box.scale)[free], strict=True
    ):
        above, below = box.clip(position + step), box.clip(position - step)
        change = (objective(above)[1] - objective(below)[1]) * box.scale
        rows[row] = change / ((above - below) / box.scale).sum()
    return (rows + rows.T) / 2


def delta_method(function: Callable[[FloatArray], FloatArray], mode: Mode) -> FloatArray:
    """The standard errors of `function` at a mode, sqrt(diag(J V J')).

    `function` maps positions [point, parameter] to values [point, ...].
    """
    step = 1e-4  # in standard deviations
    offsets = step * mode.root.T
    above, below = np.split(function(mode.position + np.concatenate([offsets, -offsets])), 2)
    return np.asarray(np.linalg.norm((above - below) / (2 * step), axis=0))


def normal_draws(mode: Mode, box: Box, size: int, rng: np.random.Generator) -> FloatArray:
    """Draws [draw, parameter] from the normal approximation, truncated to the bounds."""
    kept = np.empty((0, len(mode.position)))
    for _ in range(200):
        draws = mode.position + rng.standard_normal((size, mode.root.shape[1])) @ mode.root.T
        kept = np.concatenate([kept, draws[(draws == box.clip(draws)).all(axis=1)]])
        if len(kept) >= size:
            return kept[:size]
    raise AnalysisError(
        "Almost all of the normal approximation lies outside the parameters' bounds, so the data "
        "do not determine them. Give informative priors, or estimate fewer parameters."
    )


def profile(
    pulled_towards: Callable[[float], Objective],
    targets: Sequence[float],
    mode: Mode,
    box: Box,
    max_rise: float = 6.0,
) -> FloatArray:
    """Positions [point, parameter] along the profile of a parameter or derived quantity.

    `pulled_towards(target)` is the objective plus a penalty on the quantity's distance from
    `target`. Its minimum lies exactly on the profile, at the value that the quantity then has.
    Targets run outwards from the mode, until the objective has risen by `max_rise`.
    """
    positions = [mode.position]
    for target in targets:
        position, value = descend(pulled_towards(target), positions[-1], box, tolerance=1e-8)
        positions.append(position)
        if value > mode.objective + max_rise:
            break
    return np.array(positions)
