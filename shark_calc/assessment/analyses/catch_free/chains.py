"""The catch-free model's posterior, by Markov chain Monte Carlo."""

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.catch_free.estimates import headline
from shark_calc.assessment.output import Result
from shark_calc.inference import convergence
from shark_calc.inputs.sections.catch_free import Mcmc
from shark_calc.models.catch_free.fit import CatchFreeFit
from shark_calc.models.catch_free.sampling import sample

_QUANTILES = {"lower": 0.1, "median": 0.5, "upper": 0.9}
_REPORTED = ("indexed_biomass", "depletion", "F", "Fmsy", "pup_survival", "stock_ratio", "f_ratio")


def sample_posterior(
    found: CatchFreeFit, mcmc: Mcmc, seed: int
) -> tuple[FloatArray, list[Result], pd.DataFrame, list[convergence.Check]]:
    """Positions [draw, parameter], their summaries, the draws of each quantity, and checks."""
    chains = sample(found, seed, mcmc.chains, mcmc.draws, mcmc.warmup)
    model, last = found.model, found.model.last_year
    values = headline(found, found.trajectory(chains.positions))
    results, mixing = [], {}
    for (name, key), draws in values.items():
        if name not in _REPORTED:
            continue
        for statistic, probability in _QUANTILES.items():
            estimate = convergence.quantile(draws, probability)
            unit = "1/yr" if name in ("F", "Fmsy") else ""
            results.append(Result(name, estimate.value, statistic, key, unit, estimate.mc_error))
        if np.ptp(draws) > 1e-9:  # With no historic period, the first biomass is exactly 1.
            mixing[f"{name} {key}".strip().replace("_", " ")] = convergence.mixing(draws)
    for name, statistic, holds in (
        ("stock_ratio", "p_below_1", values["stock_ratio", last] < 1),
        ("f_ratio", "p_above_1", values["f_ratio", last] > 1),
    ):
        share = convergence.mean(holds.astype(float))
        error = max(share.mc_error, 1 / holds.size)
        results.append(Result(name, share.value, statistic, last, mc_error=error))
    drawn = {
        "initial_depletion": values["indexed_biomass", model.modern_year],
        "final_depletion": values["indexed_biomass", last],
        "final_f": values["F", last],
        "pup_survival": values["pup_survival", ""],
        "Fmsy": values["Fmsy", ""],
    }
    frame = pd.DataFrame({name: draws.ravel() for name, draws in drawn.items()})
    checks = convergence.convergence_checks(mixing, chains.divergences)
    return chains.positions.reshape(len(frame), -1), results, frame, checks
