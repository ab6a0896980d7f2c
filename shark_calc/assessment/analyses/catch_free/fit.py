"""One run of the catch-free model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.catch_free import (
    assumptions,
    checks,
    description,
    estimates,
    frames,
)
from shark_calc.assessment.analyses.catch_free.stock import build_model
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError
from shark_calc.inference.optimize import normal_draws
from shark_calc.inputs.sections.catch_free import CatchFreeSettings, Mcmc
from shark_calc.models.catch_free.fit import fit
from shark_calc.models.catch_free.quantities import CatchFreeState

STATUS_DRAWS = 1000
PREDICTIVE_DRAWS = 200


def run(
    settings: CatchFreeSettings,
    life_history: Output,
    indices: Output,
    selectivity: Output,
    effort: Output | None,
    mcmc: Mcmc,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Find the modes and describe one. A peel or a restart gives only its path, fit and checks."""
    model, warnings = build_model(settings, life_history.state, indices, selectivity, effort, peel)
    found = fit(model, settings.dominant_fleet, restart)
    verdicts = checks.mode_checks(found)
    at_mode = ModelFit(
        trajectory=frames.trajectory_frame(found),
        measures=description.MEASURES,
        estimator="posterior_mode",
        index_fits=frames.fit_frame(found),
        likelihood=description.likelihood(found),
        priors=description.priors(found, settings),
        settings=description.used_settings(found, settings, mcmc, effort is not None),
        checks=fit_tables.checks_frame(verdicts),
    )
    if peel or restart:
        if not found.mode.converged:
            raise AnalysisError(verdicts[0].remedy)
        return Output.of_model(at_mode)

    tables = {"history": frames.history_frame(found), **assumptions.frames(model)}
    ranked, tables["modes"] = estimates.modes(found)
    projected, tables["projection"] = estimates.projection(found, settings.projection_years)
    results = [*estimates.at_mode(found), *ranked, *projected, *assumptions.results(model)]
    depletion_cv = Output(results).number("depletion", "cv", model.last_year)
    verdicts += checks.information_checks(found, depletion_cv)
    rng, parameters = np.random.default_rng(seed), None
    if mcmc.runs:
        from shark_calc.assessment.analyses.catch_free.chains import sample_posterior

        positions, sampled, tables["draws"], mixed = sample_posterior(found, mcmc, seed)
        results, verdicts = results + sampled, verdicts + mixed
        chain, draw = np.indices((mcmc.chains, mcmc.draws)).reshape(2, -1) + 1
        parameters = pd.DataFrame({"chain": chain, "draw": draw, **tables["draws"]})
    else:
        positions = normal_draws(found.mode, found.box, STATUS_DRAWS, rng)
    draws = found.trajectory(positions[fit_tables.evenly_spaced(len(positions), STATUS_DRAWS)])
    predicted = positions[fit_tables.evenly_spaced(len(positions), PREDICTIVE_DRAWS)]
    warnings += checks.missing_mode(found, settings.dominant_fleet)
    described = replace(
        at_mode,
        draws=frames.draws_frame(draws, model.years),
        uncertainty="mcmc" if mcmc.runs else "curvature",
        estimates=description.estimates(found, results, draws),
        parameters=parameters,
        predictions=frames.predictions_frame(found, predicted, rng),
        checks=fit_tables.checks_frame([*verdicts, *checks.best_mode_checks(found)]),
        projector=CatchFreeState.after(draws),
        warnings=(*warnings, *fit_tables.remedies(verdicts)),
    )
    return Output.of_model(described, results, tables)
