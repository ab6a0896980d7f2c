"""A run's checks, in words."""

from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def checks_sentence(
    report: Report, analysis: str = "production", scenario: str = BASE
) -> InlineValue:
    """That the run passed its checks, or the cause and remedy of each one that it failed."""
    checks = report.output(analysis, scenario).frames["convergence"]
    if checks["passed"].all():
        return InlineValue("The run passed its checks of the sampler and the priors.")
    remedies = checks.loc[~checks["passed"], "remedy"].unique()
    return InlineValue(" ".join(["The run failed a check, so treat it with caution.", *remedies]))
