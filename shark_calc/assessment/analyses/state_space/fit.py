"""One run of the state-space production model."""

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.production import frames
from shark_calc.assessment.analyses.production.decisions import decision_results
from shark_calc.assessment.analyses.production.stock import prepare_stock
from shark_calc.assessment.analyses.production.summary import crossing_result
from shark_calc.assessment.analyses.state_space import chains, checks, index_fits, summary
from shark_calc.assessment.analyses.state_space.setup import model_and_data
from shark_calc.assessment.output import Output
from shark_calc.inference import convergence
from shark_calc.inputs.sections.state_space import StateSpaceSettings
from shark_calc.models.production.state_space.sampling import sample_posterior

PROJECTED_DRAWS = 2_000
_REVIEW_DRAWS = 750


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
    is_review, sampler = bool(peel or restart), settings.sampler
    posterior = sample_posterior(
        *model_and_data(settings, stock, peel),
        np.random.default_rng([seed, restart]),
        chains=sampler.chains,
        draws=min(sampler.draws, _REVIEW_DRAWS) if is_review else sampler.draws,
        extend=sampler.extend and not is_review,
    )
    history = posterior.trajectories(int(stock.years[0]))
    priors, parameters = summary.named_parameters(posterior, stock, names)
    results, tails = summary.posterior_results(posterior, history, parameters, unit)
    monitored = summary.monitored_draws(posterior, history, priors, parameters)
    mixing = {name: convergence.mixing(draws) for name, draws in monitored.items()}
    verdicts = checks.sampling_checks(posterior, mixing)
    tables = {
        "status": frames.status_frame(history),
        "trajectory": frames.trajectory_frame(history),
        "fit": index_fits.fit_frame(posterior, stock, names),
        "mixing": pd.DataFrame([{"quantity": name, **vars(m)} for name, m in mixing.items()]),
        "tail_dominated": tails,
    }
    if not is_review:
        verdicts += checks.prior_checks(posterior, priors, parameters)
        decisions, tables["decisions"] = decision_results(
            posterior.state(slice(None), seed),
            settings.projection,
            int(stock.years[-1]),
            stock.catch[-1],
            history.depletion[:, -1],
            lambda values: convergence.mean(posterior.by_chain(values)),
        )
        results += [
            *decisions,
            *crossing_result(tables["trajectory"]),
            *summary.overfishing_result(tables["trajectory"]),
            *summary.catchability_results(posterior, names),
            *summary.prior_results(stock),
        ]
        of_stock = {name: prior for name, prior in priors.items() if ":" not in name}
        tables |= {
            "predictions": index_fits.predictions_frame(posterior, stock, names),
            "densities": frames.density_frame(of_stock, parameters),
            "parameters": chains.draws_frame(monitored, parameters),
            "classic": chains.classic_frame(monitored),
            "autocorrelation": chains.autocorrelation_frame(monitored),
            "interval_widths": chains.interval_width_frame(monitored),
            "process_errors": summary.process_error_frame(posterior, stock.years),
        }
    tables["convergence"] = pd.DataFrame(verdicts)
    size = min(PROJECTED_DRAWS, len(history.r))
    state = posterior.state(np.arange(size) * len(history.r) // size, seed)
    remedies = dict.fromkeys(verdict.remedy for verdict in verdicts if not verdict.passed)
    return Output(results, tables, state, [*stock.warnings, *remedies])
