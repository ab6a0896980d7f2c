"""One run of the age-structured model with catches."""

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.age_structured import checks, frames, summary
from shark_calc.assessment.analyses.age_structured.setup import prepare
from shark_calc.assessment.analyses.production.frames import STATUS_DRAWS, density_frame
from shark_calc.assessment.output import Output
from shark_calc.inference import weighted
from shark_calc.inference.optimize import normal_draws
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.fitted import Fitted

MAX_DRAWS = 200_000
NORMAL_DRAWS = 200
_DENSITY_DRAWS = 20_000
_REVIEW_ERROR = 0.03


def run(
    settings: AgeStructuredSettings,
    catch: Output,
    indices: Output,
    life_history: Output,
    selectivity: Output | None,
    unit: str,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Fit and project. A peel or a restart takes fewer draws, and makes no projection."""
    setup = prepare(settings, catch, indices, life_history, selectivity, unit, peel)
    posterior, is_review = setup.posterior, bool(peel or restart)
    rng = np.random.default_rng([seed, restart])
    modes = posterior.modes(rng)
    mix = int(setup.mix_year - setup.years[0])
    mode = Fitted.at(posterior.model, np.exp(modes[0].position)[None], mix)
    results = summary.mode_results(setup, settings, mode)
    verdicts = checks.mode_checks(posterior, modes[0], mode.history)
    tables = {
        "fit": frames.fit_frame(setup, mode.history),
        "mode": frames.trajectory_frame(frames.status_frame(setup, mode)),
        "modes": frames.modes_frame(posterior, modes),
        "selectivity": setup.gears,
        "catch": frames.catch_frame(setup, mode),
    }
    if settings.estimate == "mode":
        draws = np.exp(normal_draws(modes[0], posterior.box, NORMAL_DRAWS, rng))
    else:
        error = max(settings.monte_carlo_error, _REVIEW_ERROR * is_review)
        sample = posterior.sample(rng, error, MAX_DRAWS)
        verdicts += checks.sampling_checks(posterior, sample, error)
        vectors = posterior.vectors(sample.parameters)
        draws = vectors[weighted.resample(sample.weights, STATUS_DRAWS, rng)]
        if not is_review:
            summaries, tables["tail_dominated"] = summary.posterior_results(
                setup, settings, vectors, sample.weights
            )
            results += summaries
            chosen = weighted.resample(sample.weights, _DENSITY_DRAWS, rng)
            many = {name: values[chosen] for name, values in sample.parameters.items()}
            tables["densities"] = density_frame(posterior.priors, many)
    fitted = Fitted.at(posterior.model, draws, mix, like=mode)
    tables["status"] = frames.status_frame(setup, fitted)
    if settings.estimate == "mode":
        tables["trajectory"] = tables["mode"]
    else:
        tables["trajectory"] = frames.trajectory_frame(tables["status"])
        results += summary.status_results(setup, fitted)
    if not is_review:
        tables["predictions"] = frames.predictions_frame(setup, fitted.history)
        tables["projection"] = frames.projection_frame(setup, mode, settings.projection_years)
        tables["yield"] = frames.yield_frame(mode)
    tables["convergence"] = pd.DataFrame(verdicts)
    remedies = dict.fromkeys(verdict.remedy for verdict in verdicts if not verdict.passed)
    scale = settings.whole_kg_per_unit or 1.0
    return Output(results, tables, fitted.state(scale), [*setup.warnings, *remedies])
