"""A starting point for the sampler, found among stocks simulated from the priors."""

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.models.production.state_space.model import (
    DEPLETION_FLOOR,
    StateSpaceModel,
    StateSpaceObservations,
    StateSpaceParameters,
    annual_catch,
    best_scale,
    expected_next,
    observation_variances,
    simulate_states,
)

_CANDIDATES = 4000
_ORDINARY_VARIANCE = 0.1**2


def starting_point(
    model: StateSpaceModel, data: StateSpaceObservations, rng: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """The parameters and states of the simulated survivor that lies closest to the indices."""
    priors = model.priors(len(data.fitted))
    values = np.column_stack(
        [prior.quantile(rng.uniform(prior.cdf(0), 1, _CANDIDATES)) for prior in priors]
    )
    # Vague priors on variances put most draws at absurd values, so these start at ordinary ones.
    for column in range(StateSpaceParameters._fields.index("process_variance"), len(priors)):
        values[:, column] = np.clip(_ORDINARY_VARIANCE, *priors[column].quantile([1e-4, 0.9]))
    theta = StateSpaceParameters.split(values)
    noise = rng.standard_normal((_CANDIDATES, len(data.catch) - 1))
    x = simulate_states(model.curve, theta, np.log(theta.initial_depletion), data, noise)
    expected = expected_next(model.curve, theta, x, annual_catch(theta, data))
    survived = expected[:, data.informed].min(axis=1) > np.log(2 * DEPLETION_FLOOR)
    if not survived.any():
        raise AnalysisError(
            f"None of {_CANDIDATES:,} stocks drawn from the priors survives the catch: it totals "
            f"{data.catch.sum():,.6g}, and the largest K drawn is {theta.k.max():,.6g}. "
            "Check that K and the catch are in the same unit, and widen the priors of K and r."
        )
    weights = data.fitted / observation_variances(theta, data)
    residuals = data.log_index - x[:, None] - best_scale(x, weights, data)[..., None]
    best = np.argmin(np.where(survived, (weights * residuals**2).sum(axis=(1, 2)), np.inf))
    return values[best], x[best]
