"""A run of the production model without its sampler: set up alone, or taken at fixed points."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.production import description, frames, summary
from shark_calc.assessment.analyses.production.decisions import decision_results
from shark_calc.assessment.analyses.production.fit import build_model, projection_state
from shark_calc.assessment.analyses.production.stock import ProductionInputs, prepare_stock
from shark_calc.assessment.output import Output
from shark_calc.assessment.probing import density_results, probe_fit, setup_output
from shark_calc.inference.estimate import Estimate
from shark_calc.inference.fixed_points import fixed_points
from shark_calc.inputs.production_stock import ProjectionSettings
from shark_calc.inputs.sections.production import ProductionSettings
from shark_calc.models.production.indicators import Trajectories
from shark_calc.models.production.projection import ProductionState


def setup(
    settings: ProductionSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    seed: int,
    **_: Any,
) -> Output:
    stock = prepare_stock(settings, catch, indices, demography)
    build_model(settings, stock).require_survivors(np.random.default_rng([seed, 0]))
    return setup_output(stock.years, stock.warnings)


def run(
    settings: ProductionSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    seed: int,
    peel: int = 0,
    **_: Any,
) -> Output:
    stock = prepare_stock(settings, catch, indices, demography, peel)
    model = build_model(settings, stock)

    def log_density(free: dict[str, FloatArray]) -> FloatArray:
        priors = (prior.log_density(free[name]) for name, prior in model.free_priors.items())
        return model.log_likelihood(free) + sum(priors)

    points, density = fixed_points(model.free_priors, log_density)
    history, final = model.trajectories(points)
    state = projection_state(settings, model, history, final, seed)
    return probe_output(stock, settings.projection, history, state, density)


def probe_output(
    stock: ProductionInputs,
    projection: ProjectionSettings,
    history: Trajectories,
    state: ProductionState,
    log_density: Iterable[float],
) -> Output:
    """What follows from any production model's points, as if they were its draws."""
    weights = np.full(len(history.r), 1 / len(history.r))
    indicators, _ = summary.posterior_results(history, {}, weights, unit="")
    decisions, _ = decision_results(
        state,
        projection,
        int(stock.years[-1]),
        stock.catch[-1],
        history.depletion[:, -1],
        lambda values: Estimate(float(np.mean(values)), 0.0),
    )
    means = [result for result in (*indicators, *decisions) if result.statistic == "mean"]
    measures = description.measures("any unit")
    fit = probe_fit(frames.draws_frame(history), measures, state, stock.recorded_catch)
    return Output.of_model(fit, [*density_results(log_density), *means])
