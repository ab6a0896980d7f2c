"""One run of the catch-free model."""

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.catch_free import assumptions, checks, estimates, frames
from shark_calc.assessment.analyses.catch_free.profiles import profile_frame
from shark_calc.assessment.analyses.catch_free.stock import build_model
from shark_calc.assessment.output import Output
from shark_calc.inference.optimize import normal_draws
from shark_calc.inputs.sections.catch_free import CatchFreeSettings, Mcmc
from shark_calc.models.catch_free.fit import fit
from shark_calc.models.catch_free.quantities import CatchFreeState

STATUS_DRAWS = 1000
REVIEW_DRAWS = 200


def run(
    settings: CatchFreeSettings,
    life_history: Output,
    indices: Output,
    selectivity: Output,
    effort: Output | None,
    profiles: bool,
    mcmc: Mcmc | None,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Find the modes and describe one. A peel or a restart stops at the normal approximation."""
    model, warnings = build_model(settings, life_history.state, indices, selectivity, effort, peel)
    found = fit(model, settings.dominant_fleet, restart)
    is_review = bool(peel or restart)
    mode_results, modes = estimates.modes(found)
    results = [*estimates.at_mode(found), *mode_results]
    tables = {
        "trajectory": frames.trajectory_frame(found),
        "fit": frames.fit_frame(found),
        "modes": modes,
    }
    verdicts = checks.mode_checks(found)
    if not is_review:
        projected, tables["projection"] = estimates.projection(found, settings.projection_years)
        results += [*projected, *assumptions.results(model)]
        tables |= {"history": frames.history_frame(found), **assumptions.frames(model)}
    if profiles and not is_review:
        tables["profiles"] = profile_frame(found)
    if mcmc and not is_review:
        from shark_calc.assessment.analyses.catch_free.chains import sample_posterior

        positions, sampled, tables["draws"], mixed = sample_posterior(found, mcmc, seed)
        positions = positions[:: -(-len(positions) // STATUS_DRAWS)]
        results, verdicts = results + sampled, verdicts + mixed
    else:
        size, rng = REVIEW_DRAWS if is_review else STATUS_DRAWS, np.random.default_rng(seed)
        positions = normal_draws(found.mode, found.box, size, rng)
    draws = found.trajectory(positions)
    tables["status"] = frames.status_frame(draws, model.years)
    tables["convergence"] = pd.DataFrame([*verdicts, checks.best_mode_check(found)])
    warnings += checks.missing_mode(found, settings.dominant_fleet)
    remedies = dict.fromkeys(verdict.remedy for verdict in verdicts if not verdict.passed)
    return Output(results, tables, CatchFreeState.after(draws), [*warnings, *remedies])
