"""Whether a fit by SIR can be trusted, and what to do if not."""

from shark_calc.inference.estimate import Check
from shark_calc.inference.prior_checks import conflict_check, upper_limit_checks
from shark_calc.inference.sir import WeightedDraws
from shark_calc.inference.sir_diagnostics import SirDiagnostics
from shark_calc.inputs.sections.production import SirSettings
from shark_calc.models.production.maximum_likelihood import prior_conflict
from shark_calc.models.production.observation_error import ObservationErrorModel

MAX_WEIGHT = 0.005
MAX_CV_RATIO = 10


def sampling_checks(
    draws: WeightedDraws, diagnostics: SirDiagnostics, sampler: SirSettings
) -> list[Check]:
    remedy = (
        'The sampler did not converge. Raise "max_draws", and look for indices that conflict.'
        if sampler.importance_function == "adaptive"
        else "The sampler did not converge. Use the adaptive importance function, or more draws."
    )
    limits = {
        "Monte Carlo error over posterior SD": (draws.relative_error, sampler.monte_carlo_error),
        "Largest weight of one draw": (diagnostics.max_weight.value, MAX_WEIGHT),
        "CV of weights over CV of likelihood × prior": (diagnostics.cv_ratio.value, MAX_CV_RATIO),
    }
    return [Check(name, x, limit, x <= limit, remedy) for name, (x, limit) in limits.items()]


def prior_checks(model: ObservationErrorModel, draws: WeightedDraws) -> list[Check]:
    """That the priors admit what the indices show, and that the indices limit the stock's size."""
    conflict = prior_conflict(model, draws)
    preferred = ", ".join(f"{name} = {value:,.3g}" for name, value in conflict.outside.items())
    cause = (
        f"the indices are fitted far better by {preferred or 'other values'}, "
        "which the priors all but rule out"
    )
    sizes = model.complete(draws.parameters)["K"]
    return [
        conflict_check(conflict.p_value, cause),
        *upper_limit_checks("K", model.priors["K"], sizes, draws.weights),
    ]
