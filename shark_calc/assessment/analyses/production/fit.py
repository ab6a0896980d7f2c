"""One run of the production model without process error."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.production import (
    checks,
    description,
    frames,
    index_fits,
    summary,
)
from shark_calc.assessment.analyses.production.decisions import decision_results, with_projections
from shark_calc.assessment.analyses.production.stock import ProductionInputs, prepare_stock
from shark_calc.assessment.output import Output
from shark_calc.inference import weighted
from shark_calc.inference.sir_diagnostics import diagnose, diagnose_prior_sampling, joint_density
from shark_calc.inputs.sections.production import ProductionSettings
from shark_calc.models.production.index_likelihood import (
    FEWEST_POINTS,
    IndexLikelihood,
    IndexSeries,
)
from shark_calc.models.production.indicators import Trajectories
from shark_calc.models.production.observation_error import ObservationErrorModel
from shark_calc.models.production.projection import ProcessError, ProductionState

RESAMPLED_DRAWS = 10_000
PROJECTED_DRAWS = 2_000
PRIOR_SAMPLING_DRAWS = 1_000_000
_REFIT_ERROR = 0.015


def run(
    settings: ProductionSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    unit: str,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Fit and project. A peel or a restart takes fewer draws, and makes no decision table."""
    stock = prepare_stock(settings, catch, indices, demography, peel)
    model = build_model(settings, stock)
    is_refit, sampler = bool(peel or restart), settings.sampler
    if is_refit:
        error = max(sampler.monte_carlo_error, _REFIT_ERROR)
        sampler = sampler.model_copy(update={"monte_carlo_error": error})
    rng = np.random.default_rng([seed, restart])
    draws = model.sample(
        rng, sampler.importance_function, sampler.monte_carlo_error, sampler.max_draws
    )
    history, final = model.trajectories(draws.parameters)
    parameters = model.complete(draws.parameters)
    results, tails = summary.posterior_results(history, parameters, draws.weights, unit)

    chosen = weighted.resample(draws.weights, RESAMPLED_DRAWS, rng)
    resampled = {name: values[chosen] for name, values in parameters.items()}
    even = history.take(chosen)
    mode = history.take(joint_density(draws, model.free_priors).argmax(0, keepdims=True))
    tables = {"mode": frames.trajectory_frame(mode), "tail_dominated": tails}
    diagnostics = diagnose(draws, model.free_priors)
    verdicts = checks.sampling_checks(draws, diagnostics, sampler)
    if not is_refit:
        verdicts += checks.prior_checks(model, draws)
    state = projection_state(settings, model, history, final, seed)
    few = chosen[fit_tables.evenly_spaced(len(chosen), PROJECTED_DRAWS)]
    fit = description.describe_fit(
        settings,
        stock,
        unit,
        even,
        resampled,
        results,
        verdicts,
        index_fits=index_fits.fit_frame(model, stock, resampled),
        idle=_idle_settings(settings),
        uncertainty="importance_sampling",
        parameters=pd.DataFrame(resampled),
        predictions=None if is_refit else index_fits.predictions_frame(model, stock, resampled),
        likelihood=index_fits.likelihood(model, resampled),
        densities=frames.density_frame(model.priors, resampled),
        projector=replace(state, r=state.r[few], k=state.k[few], depletion=final[few]),
    )
    if is_refit:
        return Output.of_model(fit, results, tables)

    decisions, tables["decisions"] = decision_results(
        state,
        settings.projection,
        fit.last_year,
        stock.catch[-1],
        history.depletion[:, -1],
        partial(weighted.mean, weights=draws.weights),
    )
    expected = diagnose_prior_sampling(draws, model.free_priors, PRIOR_SAMPLING_DRAWS)
    results += [
        *decisions,
        *summary.crossing_result(fit.trajectory),
        *summary.input_results(model, unit),
        *summary.diagnostic_results(expected, "from_priors"),
    ]
    # An adapted sample's diagnostics vary too much between runs to be held to a baseline.
    if sampler.importance_function != "adaptive":
        results += summary.diagnostic_results(diagnostics, "sampled")
    return Output.of_model(with_projections(fit, tables["decisions"], decisions), results, tables)


def _idle_settings(settings: ProductionSettings) -> list[str]:
    idle = []
    if settings.likelihood.weighting not in ("equal", "input_cv"):
        idle.append("likelihood.variance_factor")
    if not settings.projection.process_sd:
        idle += ["projection.autocorrelation", "projection.feedback"]
    return idle


def projection_state(
    settings: ProductionSettings,
    model: ObservationErrorModel,
    history: Trajectories,
    final: FloatArray,
    seed: int,
) -> ProductionState:
    future = settings.projection
    noise = ProcessError(future.process_sd, future.autocorrelation, future.feedback)
    return ProductionState(
        model.curve, history.r, history.k, final, noise, model.report_end_of_year, seed
    )


def build_model(settings: ProductionSettings, stock: ProductionInputs) -> ObservationErrorModel:
    series = []
    for name, rows in stock.indices.groupby("series", sort=False):
        kept = rows[rows["fitted"]]
        # A series that a peel has all but removed drops out; one short as given is an error.
        if len(kept) >= FEWEST_POINTS or len(kept) == len(rows):
            columns = kept["position"].to_numpy(), *kept[["index", "cv"]].to_numpy(float).T
            series.append(IndexSeries(str(name), *columns))
    options = settings.likelihood
    likelihood = IndexLikelihood(
        tuple(series),
        options.weighting,
        options.variance_factor,
        options.catchability == "weighted",
    )
    return ObservationErrorModel(
        int(stock.years[0]),
        stock.catch,
        stock.priors,
        likelihood,
        stock.curve,
        mid_year_indices=options.timing == "mid_year",
        report_end_of_year=settings.reported_biomass == "end_of_year",
    )
