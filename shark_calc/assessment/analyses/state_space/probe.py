"""A run of the state-space model without its sampler: set up alone, or taken at fixed points."""

from typing import Any

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.production.probe import probe_output
from shark_calc.assessment.analyses.production.stock import prepare_stock
from shark_calc.assessment.analyses.state_space.setup import model_and_data
from shark_calc.assessment.output import Output
from shark_calc.assessment.probing import setup_output
from shark_calc.inference.fixed_points import POINTS
from shark_calc.inference.prior_vector import stack_priors
from shark_calc.inputs.sections.state_space import StateSpaceSettings
from shark_calc.models.production.state_space.model import (
    StateSpaceModel,
    StateSpaceObservations,
    StateSpaceParameters,
    catchability_terms,
    log_joint,
)
from shark_calc.models.production.state_space.posterior import StateSpacePosterior, complete_draws
from shark_calc.models.production.state_space.start import starting_point

_ROUNDING = 0.05  # of the bounds, on the log scale
_NARROWEST = 1e-6  # A fixed parameter has a narrower prior, whose density is all rounding error.


def setup(
    settings: StateSpaceSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    seed: int,
    **_: Any,
) -> Output:
    stock = prepare_stock(settings, catch, indices, demography)
    starting_point(*model_and_data(settings, stock), np.random.default_rng([seed, 0]))
    return setup_output(stock.years, stock.warnings)


def run(
    settings: StateSpaceSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    seed: int,
    peel: int = 0,
    **_: Any,
) -> Output:
    stock = prepare_stock(settings, catch, indices, demography, peel)
    model, data = model_and_data(settings, stock, peel)
    rng = np.random.default_rng(seed)
    points = [starting_point(model, data, rng) for _ in range(POINTS)]
    values, states = map(np.array, zip(*points, strict=True))
    theta = StateSpaceParameters.split(values)
    x, log_scale = complete_draws(model, data, theta, states, rng)
    posterior = StateSpacePosterior(model, data, theta, x, log_scale, chains=1, divergences=0)
    return probe_output(
        stock,
        settings.projection,
        posterior.trajectories(int(stock.years[0])),
        posterior.state(slice(None), seed),
        [_log_density(model, data, *point) for point in points],
    )


def _log_density(
    model: StateSpaceModel, data: StateSpaceObservations, values: FloatArray, x: FloatArray
) -> float:
    priors = stack_priors(model.priors(len(data.fitted)), np.full(len(values), _ROUNDING))
    priors = priors._replace(log_sd=np.where(priors.log_sd < _NARROWEST, np.inf, priors.log_sd))
    _, log_prior = priors.constrain(priors.unconstrain(values))
    q_terms = catchability_terms(model.catchability)
    return float(
        log_prior + log_joint(model.curve, StateSpaceParameters.split(values), x, data, q_terms)
    )
