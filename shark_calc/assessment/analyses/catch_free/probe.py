"""A run of the catch-free model without its fit: set up alone, or taken at fixed points."""

from typing import Any

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.catch_free import estimates, frames
from shark_calc.assessment.analyses.catch_free.description import MEASURES
from shark_calc.assessment.analyses.catch_free.stock import build_model
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.probing import density_results, probe_fit, setup_output
from shark_calc.inference.fixed_points import POINTS
from shark_calc.inputs.sections.catch_free import CatchFreeSettings, Mcmc
from shark_calc.models.catch_free.design import design
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.parameters import bounds, starts, unpack
from shark_calc.models.catch_free.quantities import CatchFreeState


def setup(seed: int = 0, mcmc: Mcmc | None = None, **inputs: Any) -> Output:
    unfitted, warnings = _unfitted(**inputs)
    return setup_output(unfitted.model.years, warnings)


def run(seed: int, mcmc: Mcmc, restart: int = 0, **inputs: Any) -> Output:
    unfitted, _ = _unfitted(**inputs)
    model, arrays, box = unfitted.model, unfitted.design, unfitted.box
    positions = np.array([starts(model, arrays, box, n)[0] for n in range(1, POINTS + 1)])
    # The same SD for every series, so that the order of their rows does not matter.
    unpack(positions, arrays).log_sd[:] = np.log(np.linspace(0.3, 0.7, POINTS))[:, None]
    positions = box.clip(positions)
    points = unfitted.trajectory(positions)
    means = [
        Result(name, float(values.mean()), "mean", key)
        for (name, key), values in estimates.headline(unfitted, points).items()
    ]
    fit = probe_fit(frames.draws_frame(points, model.years), MEASURES, CatchFreeState.after(points))
    densities = density_results(_log_density(unfitted, at) for at in positions)
    return Output.of_model(fit, [*densities, *means])


def _unfitted(
    settings: CatchFreeSettings, life_history: Output, **inputs: Any
) -> tuple[CatchFreeFit, list[str]]:
    model, warnings = build_model(settings, life_history.state, **inputs)
    arrays = design(model)
    return CatchFreeFit(model, arrays, bounds(model, arrays), modes=[], shown=0), warnings


def _log_density(unfitted: CatchFreeFit, position: FloatArray) -> float:
    """The density that the Markov chains sample, near this position."""
    from shark_calc.models.catch_free.sampling import Coordinates, log_density  # It loads JAX.

    box = unfitted.box
    count = len(position) - unpack(position, unfitted.design).innovations.size
    lower, width = box.lower[:count], (box.upper - box.lower)[:count]
    plain = Coordinates(lower, width, np.ones(count), np.zeros(count), np.eye(count))
    above = np.maximum(position[:count] - lower, 0.1 * box.scale[:count])
    return float(log_density(np.r_[np.log(above), position[count:]], (unfitted.design, plain)))
