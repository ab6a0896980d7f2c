"""One run of the catch-free model."""

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.catch_free import assumptions, checks, estimates, frames
from shark_calc.assessment.analyses.catch_free.stock import build_model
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
    mcmc: Mcmc | None,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Find the modes and describe one. A peel or a restart gives only its path, fit and checks."""
    model, warnings = build_model(settings, life_history.state, indices, selectivity, effort, peel)
    found = fit(model, settings.dominant_fleet, restart)
    verdicts = checks.mode_checks(found)
    tables = {"trajectory": frames.trajectory_frame(found), "fit": frames.fit_frame(found)}
    if peel or restart:
        if not found.mode.converged:
            raise AnalysisError(verdicts[0].remedy)
        return Output(frames={**tables, "convergence": pd.DataFrame(verdicts)})
    ranked, tables["modes"] = estimates.modes(found)
    projected, tables["projection"] = estimates.projection(found, settings.projection_years)
    results = [*estimates.at_mode(found), *ranked, *projected, *assumptions.results(model)]
    tables |= {"history": frames.history_frame(found), **assumptions.frames(model)}
    depletion_cv = Output(results).number("depletion", "cv", model.last_year)
    verdicts += checks.information_checks(found, depletion_cv)
    rng = np.random.default_rng(seed)
    if mcmc:
        from shark_calc.assessment.analyses.catch_free.chains import sample_posterior

        positions, sampled, tables["draws"], mixed = sample_posterior(found, mcmc, seed)
        results, verdicts = results + sampled, verdicts + mixed
    else:
        positions = normal_draws(found.mode, found.box, STATUS_DRAWS, rng)
    draws = found.trajectory(_thinned(positions, STATUS_DRAWS))
    tables |= {
        "status": frames.status_frame(draws, model.years),
        "predictions": frames.predictions_frame(found, _thinned(positions, PREDICTIVE_DRAWS), rng),
        "convergence": pd.DataFrame([*verdicts, *checks.best_mode_checks(found)]),
    }
    warnings += checks.missing_mode(found, settings.dominant_fleet)
    remedies = dict.fromkeys(verdict.remedy for verdict in verdicts if not verdict.passed)
    return Output(results, tables, CatchFreeState.after(draws), [*warnings, *remedies])


def _thinned(positions: FloatArray, most: int) -> FloatArray:
    size = min(most, len(positions))
    return positions[np.arange(size) * len(positions) // size]
