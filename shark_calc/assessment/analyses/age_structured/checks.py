"""Whether an age-structured fit can be trusted, and what to do if not."""

import numpy as np

from shark_calc.inference.estimate import PRIORS, Check
from shark_calc.inference.optimize import MAX_GRADIENT, Mode
from shark_calc.inference.prior_checks import upper_limit_checks
from shark_calc.inference.sir import WeightedDraws
from shark_calc.models.age_structured.posterior import AgeStructuredPosterior
from shark_calc.models.age_structured.simulation import AgeStructuredHistory

MAX_SHORTFALL = 0.01
_SURVIVAL_AT = {
    "lower": ": the indices suggest a stock with almost no surplus",
    "upper": ": the indices suggest a more productive stock than the life history allows",
}


def mode_checks(
    posterior: AgeStructuredPosterior, mode: Mode, history: AgeStructuredHistory
) -> list[Check]:
    box = posterior.box
    ends = np.where(mode.position > (box.lower + box.upper) / 2, "upper", "lower")
    held = [
        _at_bound(name, end)
        for name, free, end in zip(posterior.priors, mode.free, ends, strict=True)
        if name in posterior.free_priors and not free
    ]
    shortfall = float(history.shortfall.max())
    return [
        Check(
            "Largest gradient at the mode",
            mode.max_gradient,
            MAX_GRADIENT,
            mode.converged,
            "The search found no smooth mode. Look for indices that conflict with the catch.",
        ),
        Check(
            "Parameters at a bound at the mode",
            len(held),
            0,
            not held,
            " ".join([*held, "Check the priors, the life history and the selectivities."]),
            PRIORS,
        ),
        Check(
            "Largest share of a catch not taken",
            shortfall,
            MAX_SHORTFALL,
            shortfall <= MAX_SHORTFALL,
            "The fitted stock cannot supply the catch. Check the units of the catch and of the "
            "prior for virgin biomass, and that each fleet selects some age.",
        ),
    ]


def _at_bound(name: str, end: str) -> str:
    words = name.replace("_", " ").replace("/", " of ")
    meaning = _SURVIVAL_AT[end] if name == "pup_survival" else ""
    return f"At the mode, {words} lies at its {end} bound{meaning}."


def sampling_checks(
    posterior: AgeStructuredPosterior, draws: WeightedDraws, error: float
) -> list[Check]:
    prior, sizes = posterior.priors["virgin_biomass"], draws.parameters["virgin_biomass"]
    return [
        Check(
            "Monte Carlo error over posterior SD",
            draws.relative_error,
            error,
            draws.relative_error <= error,
            'The sampler did not converge. Raise "monte_carlo_error", and look for indices that '
            "conflict.",
        ),
        *upper_limit_checks("virgin biomass", prior, sizes, draws.weights),
    ]
