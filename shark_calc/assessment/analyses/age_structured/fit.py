"""One run of the age-structured model with catches."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.age_structured import checks, description, frames, summary
from shark_calc.assessment.analyses.age_structured.setup import prepare
from shark_calc.assessment.analyses.catch.totals import yearly_catch
from shark_calc.assessment.analyses.production.frames import STATUS_DRAWS, density_frame
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError
from shark_calc.inference import weighted
from shark_calc.inference.optimize import normal_draws
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.fitted import Fitted
from shark_calc.models.age_structured.posterior import AgeStructuredPosterior

MAX_DRAWS = 200_000
NORMAL_DRAWS = 200
_DENSITY_DRAWS = 20_000
_REFIT_ERROR = 0.03  # Enough for the medians of `STATUS_DRAWS` draws, which is all a refit gives.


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
    posterior, is_refit = setup.posterior, bool(peel or restart)
    rng = np.random.default_rng([seed, restart])
    modes = posterior.modes(rng)
    mode = Fitted.at(posterior.model, np.exp(modes[0].position)[None], setup.mix)
    results = summary.mode_results(setup, settings, mode)
    verdicts = checks.mode_checks(posterior, modes[0], mode.history)
    tables = {"modes": frames.modes_frame(posterior, modes), "selectivity": setup.gears}
    if is_sampled := settings.estimate == "posterior":
        error = max(settings.monte_carlo_error, _REFIT_ERROR * is_refit)
        sample = posterior.sample(rng, error, MAX_DRAWS)
        verdicts += checks.sampling_checks(posterior, sample, error)
        vectors = posterior.vectors(sample.parameters)
        draws = vectors[weighted.resample(sample.weights, STATUS_DRAWS, rng)]
        many = vectors[weighted.resample(sample.weights, _DENSITY_DRAWS, rng)]
        if not is_refit:
            summaries, tables["tail_dominated"] = summary.posterior_results(
                setup, settings, vectors, sample.weights
            )
            results += summaries
    else:
        many = np.exp(normal_draws(modes[0], posterior.box, _DENSITY_DRAWS, rng))
        draws = many[:NORMAL_DRAWS]
    fitted = Fitted.at(posterior.model, draws, setup.mix, like=mode)
    paths, fits = frames.draws_frame(setup, fitted), frames.fit_frame(setup, mode.history)
    central = paths if is_sampled else frames.draws_frame(setup, mode)
    fit = ModelFit(
        trajectory=fit_tables.medians_by_year(central),
        measures=description.measures(settings, unit),
        estimator="posterior_median" if is_sampled else "posterior_mode",
        draws=paths,
        uncertainty="importance_sampling" if is_sampled else "curvature",
        index_fits=fits,
        likelihood=description.likelihood(setup, fitted if is_sampled else mode),
        priors=description.priors(setup, settings),
        settings=description.used_settings(setup, settings, unit, fits),
        checks=fit_tables.checks_frame(verdicts),
        catch=yearly_catch(catch),
        projector=fitted.state(settings.whole_kg_per_unit or 1.0),
        warnings=(*setup.warnings, *fit_tables.remedies(verdicts)),
    )
    if is_sampled:
        results += summary.status_results(setup, fitted)
    if is_refit:
        return Output.of_model(fit, results, tables)

    tables["projection"] = frames.projection_frame(setup, mode, settings.projection_years)
    tables["yield"] = frames.yield_frame(mode)
    fit = replace(
        fit,
        estimates=description.estimates(setup, results, "median" if is_sampled else "mode", fitted),
        parameters=pd.DataFrame(draws, columns=[*posterior.priors])[[*posterior.free_priors]],
        predictions=frames.predictions_frame(setup, fitted.history),
        densities=_densities(posterior, many),
    )
    return Output.of_model(fit, results, tables)


def _densities(posterior: AgeStructuredPosterior, draws: FloatArray) -> pd.DataFrame:
    """The curvature at a mode gives no spread to a parameter at a bound, so that is left out."""
    columns = zip(posterior.priors, draws.T, strict=True)
    spread = {name: values for name, values in columns if np.ptp(values) > 0}
    if not spread:
        raise AnalysisError(
            "At the mode every parameter lies at a bound of its prior. Check that the catch and "
            'the prior for virgin biomass share a unit. Widen the priors, or set "estimate: '
            'posterior".'
        )
    return density_frame({name: posterior.priors[name] for name in spread}, spread)
