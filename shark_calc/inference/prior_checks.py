"""Whether the priors, more than the data, decide a fit."""

from shark_calc.arrays import FloatArray
from shark_calc.inference.estimate import PRIORS, Check
from shark_calc.inference.priors import LogUniform, Prior, Uniform

CONFLICT_LEVEL = 0.001
AT_TOP_OF_PRIOR = "Posterior in the top 5% of the prior for"
_MOST_SHARE_AT_TOP = 0.025
_TOP_OF_PRIOR = 0.95


def conflict_check(p_value: float, cause: str) -> Check:
    remedy = (
        f"The priors exclude the data: {cause}. "
        "Check the priors' units and bounds, and whether the indices track abundance."
    )
    passed = p_value >= CONFLICT_LEVEL
    return Check("Priors admit the data (P)", p_value, CONFLICT_LEVEL, passed, remedy, PRIORS)


def upper_limit_checks(
    name: str, prior: Prior | float, draws: FloatArray, weights: FloatArray | None = None
) -> list[Check]:
    """A flat prior claims to say nothing about size, so its arbitrary end must not matter."""
    if not isinstance(prior, Uniform | LogUniform):
        return []
    at_top = draws > prior.quantile(_TOP_OF_PRIOR)
    share = float(at_top.mean() if weights is None else weights @ at_top)
    remedy = (
        f"The data do not limit {name} from above, so biomass, MSY and fishing mortality depend "
        "on where its prior ends, and status may too. Give it an informative prior, or justify "
        "that limit, before you give advice from this run."
    )
    label = f"{AT_TOP_OF_PRIOR} {name}"
    return [Check(label, share, _MOST_SHARE_AT_TOP, share <= _MOST_SHARE_AT_TOP, remedy, PRIORS)]
