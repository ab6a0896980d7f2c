"""One run of the state-space production model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.production import description, frames
from shark_calc.assessment.analyses.production.decisions import decision_results, with_projections
from shark_calc.assessment.analyses.production.stock import prepare_stock
from shark_calc.assessment.analyses.production.summary import crossing_result
from shark_calc.assessment.analyses.state_space import chains, checks, index_fits, summary
from shark_calc.assessment.analyses.state_space.setup import model_and_data
from shark_calc.assessment.output import Output
from shark_calc.assessment.used_priors import negative_log_prior
from shark_calc.inference import convergence
from shark_calc.inputs.sections.state_space import StateSpaceSettings
from shark_calc.models.production.state_space.sampling import sample_posterior

PROJECTED_DRAWS = 2_000
_REFIT_DRAWS = 750


def run(
    settings: StateSpaceSettings,
    catch: Output,
    indices: Output,
    demography: Output | None,
    unit: str,
    seed: int,
    peel: int = 0,
    restart: int = 0,
) -> Output:
    """Fit and project. A peel or a restart needs only medians, so it is one short run."""
    stock = prepare_stock(settings, catch, indices, demography, peel)
    names = list(stock.indices["series"].unique())
    is_refit, sampler = bool(peel or restart), settings.sampler
    posterior = sample_posterior(
        *model_and_data(settings, stock, peel),
        np.random.default_rng([seed, restart]),
        chains=sampler.chains,
        draws=min(sampler.draws, _REFIT_DRAWS) if is_refit else sampler.draws,
        extend=sampler.extend and not is_refit,
    )
    history = posterior.trajectories(int(stock.years[0]))
    priors, parameters = summary.named_parameters(posterior, stock, names)
    results, tails = summary.posterior_results(posterior, history, parameters, unit)
    monitored = summary.monitored_draws(posterior, history, priors, parameters)
    mixing = {name: convergence.mixing(draws) for name, draws in monitored.items()}
    verdicts = checks.sampling_checks(posterior, mixing)
    if not is_refit:
        verdicts += checks.prior_checks(posterior, priors, parameters)
    fit = description.describe_fit(
        settings,
        stock,
        unit,
        history,
        parameters,
        results,
        verdicts,
        index_fits=index_fits.fit_frame(posterior, stock, names),
        uncertainty="mcmc",
        likelihood=index_fits.likelihood(posterior, names, negative_log_prior(priors, parameters)),
        projector=posterior.state(fit_tables.evenly_spaced(len(history.r), PROJECTED_DRAWS), seed),
    )
    tables = {
        "mixing": pd.DataFrame([{"quantity": name, **vars(m)} for name, m in mixing.items()]),
        "tail_dominated": tails,
    }
    if is_refit:
        return Output.of_model(fit, results, tables)

    decisions, tables["decisions"] = decision_results(
        posterior.state(slice(None), seed),
        settings.projection,
        fit.last_year,
        stock.catch[-1],
        history.depletion[:, -1],
        lambda values: convergence.mean(posterior.by_chain(values)),
    )
    results += [
        *decisions,
        *crossing_result(fit.trajectory),
        *summary.overfishing_result(fit.trajectory),
        *summary.catchability_results(posterior, names),
        *summary.prior_results(stock),
    ]
    tables |= {
        "classic": chains.classic_frame(monitored),
        "autocorrelation": chains.autocorrelation_frame(monitored),
        "interval_widths": chains.interval_width_frame(monitored),
        "process_errors": summary.process_error_frame(posterior, stock.years),
    }
    of_stock = {name: prior for name, prior in priors.items() if ":" not in name}
    fit = replace(
        with_projections(fit, tables["decisions"], decisions),
        parameters=chains.draws_frame(monitored, parameters),
        predictions=index_fits.predictions_frame(posterior, stock, names),
        densities=frames.density_frame(of_stock, parameters),
    )
    return Output.of_model(fit, results, tables)
