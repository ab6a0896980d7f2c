"""A run's own checks, in words."""

from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def checks_sentence(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> InlineValue:
    """That the run passed its checks, or the cause and remedy of each one that it failed."""
    fit = report.fit(f"{analysis}/{scenario}")
    if fit.checks.empty:
        return InlineValue("The run reports no check of its convergence.")
    if fit.checks["passed"].all():
        subject = "the sampler and the priors" if fit.estimator == "posterior_median" else "the fit"
        return InlineValue(f"The run passed its checks of {subject}.")
    remedies = fit.checks.loc[~fit.checks["passed"], "remedy"].unique()
    return InlineValue(" ".join(["The run failed a check, so treat it with caution.", *remedies]))
