"""The search for the posterior's modes, and profiles around them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference import optimize
from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.inference.optimize import Box, Mode, Objective
from shark_calc.models.catch_free.design import CatchFreeDesign, design
from shark_calc.models.catch_free.model import CatchFreeModel
from shark_calc.models.catch_free.parameters import bounds, starts, unpack
from shark_calc.models.catch_free.posterior import CatchFreeHistory, evaluate, fleet_f
from shark_calc.models.catch_free.quantities import Trajectory

PROFILED = ("initial_depletion", "final_depletion", "final_f", "pup_survival")


class _Pull(NamedTuple):
    """A penalty that draws the logarithms of the `PROFILED` quantities towards a target."""

    precision: FloatArray
    target: float


_NO_PULL = _Pull(np.zeros(len(PROFILED)), 0.0)


@dataclass(frozen=True)
class CatchFreeFit:
    """Every mode found, best first, and the one that is reported."""

    model: CatchFreeModel
    design: CatchFreeDesign
    box: Box
    modes: list[Mode]
    shown: int

    @property
    def mode(self) -> Mode:
        return self.modes[self.shown]

    def trajectory(self, position: FloatArray) -> Trajectory:
        return Trajectory.at(position, self.model.life, self.design)

    def leading_fleet(self, position: FloatArray) -> str:
        """The fleet with the highest F in the last year."""
        final_f = fleet_f(unpack(position, self.design), self.design.fishing)[:, -1]
        return self.model.fleets[int(final_f.argmax())].name


def fit(model: CatchFreeModel, dominant_fleet: str | None = None, restart: int = 0) -> CatchFreeFit:
    """Search from several starts.

    The best mode is reported; or, if there is one, the best in which `dominant_fleet` has the
    highest F of the last year.
    """
    arrays = design(model)
    box = bounds(model, arrays)
    target, points = objective(arrays), starts(model, arrays, box, restart)
    # A few more steps of descent cost far less than the second Hessian that they save.
    near = [optimize.descend(target, point, box, tolerance=1e-15)[0] for point in points]
    modes = optimize.find_modes(target, near, box)
    best = CatchFreeFit(model, arrays, box, modes, shown=0)
    leaders = [best.leading_fleet(mode.position) for mode in modes]
    return replace(best, shown=leaders.index(dominant_fleet)) if dominant_fleet in leaders else best


def objective(arrays: CatchFreeDesign, pull: _Pull = _NO_PULL) -> Objective:
    """Minus the log posterior and its gradient. Fits and profiles share this one compilation."""
    return optimize.differentiate(_pulled_objective, (arrays, pull))


def _pulled_objective(position: Numeric, data: tuple[CatchFreeDesign, _Pull]) -> Numeric:
    arrays, pull = data
    value, past, _ = evaluate(position, arrays)
    distance = log_profiled(position, past, arrays) - pull.target
    return value + 0.5 * pull.precision @ distance**2


def log_profiled(position: Numeric, past: CatchFreeHistory, arrays: CatchFreeDesign) -> Numeric:
    """Logarithms [..., quantity] of the `PROFILED` quantities. Biomass is at unfished weights."""
    xp, stock = namespace(position), arrays.stock
    depletion = past.numbers @ stock.weight / (stock.unfished @ stock.weight)
    first_modern = -len(arrays.fishing.persistence)
    final_f = past.fishing[..., -1, :].max(axis=-1)
    values = [depletion[..., first_modern], depletion[..., -1], final_f, position[..., 0]]
    return xp.log(xp.stack(values, axis=-1) + 1e-300)


def profile(
    result: CatchFreeFit, mode: Mode, quantity: str, step: float
) -> tuple[FloatArray, FloatArray]:
    """Positions [point, parameter] on the profile of a `PROFILED` quantity, and their objectives.

    Points lie about `step` apart in the quantity's logarithm, in increasing order. A lesser
    mode's profile leaves out the points that have slid towards another mode.
    """
    arrays, column = result.design, PROFILED.index(quantity)
    precision = np.eye(len(PROFILED))[column] * (2 / step) ** 2
    centre = log_profiled(mode.position, evaluate(mode.position, arrays)[1], arrays)[column]
    down, up = (
        optimize.profile(
            lambda target: objective(arrays, _Pull(precision, target)),
            (centre + direction * step * np.arange(1, 9)).tolist(),
            mode,
            result.box,
            max_rise=4.5,
        )
        for direction in (-1, 1)
    )
    positions = np.concatenate([down[:0:-1], up])
    unpulled = objective(arrays)
    objectives = np.array([unpulled(position)[0] for position in positions])
    if mode is result.modes[0]:
        return positions, objectives
    leaders = np.array([result.leading_fleet(position) for position in positions])
    own = (leaders == result.leading_fleet(mode.position)) & (objectives >= mode.objective)
    return positions[own], objectives[own]
