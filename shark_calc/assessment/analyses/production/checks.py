"""Whether a fit by SIR can be trusted, and what to do if not."""

from shark_calc.inference.estimate import Check
from shark_calc.inference.priors import LogUniform, Uniform
from shark_calc.inference.sir import WeightedDraws
from shark_calc.inference.sir_diagnostics import SirDiagnostics
from shark_calc.inputs.sections.production import Sampler
from shark_calc.models.production.maximum_likelihood import prior_conflict
from shark_calc.models.production.observation_error import ObservationErrorModel

MAX_WEIGHT = 0.005
MAX_CV_RATIO = 10
CONFLICT_LEVEL = 0.001
MAX_SHARE_AT_BOUND = 0.025
_TOP_OF_PRIOR = 0.95


def sampling_checks(
    draws: WeightedDraws, diagnostics: SirDiagnostics, sampler: Sampler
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
    remedy = (
        "The priors exclude the data: the indices are fitted far better by "
        f"{preferred or 'other values'}, which the priors all but rule out. "
        "Check the priors' units and bounds, and whether the indices track abundance."
    )
    passed = conflict.p_value >= CONFLICT_LEVEL
    checks = [Check("Priors admit the data (P)", conflict.p_value, CONFLICT_LEVEL, passed, remedy)]
    # A flat prior claims to say nothing about K, so its arbitrary end must not matter.
    if isinstance(prior := model.priors["K"], Uniform | LogUniform):
        share = float(draws.weights @ (draws.parameters["K"] > prior.quantile(_TOP_OF_PRIOR)))
        remedy = (
            "The data do not limit K from above, so biomass and MSY depend on where its prior "
            "ends. Raise or justify that limit, and report medians and ratios, not means."
        )
        name = "Posterior in the top 5% of the prior for K"
        checks.append(Check(name, share, MAX_SHARE_AT_BOUND, share <= MAX_SHARE_AT_BOUND, remedy))
    return checks
