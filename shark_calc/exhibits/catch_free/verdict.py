"""A catch-free run's checks, in words."""

from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def checks_sentence(report: Report, scenario: str = BASE) -> str:
    """That the run passed its checks, or each one that it failed, with the remedy."""
    checks = report.fit(f"catch_free/{scenario}").checks
    failed = checks[~checks["passed"]]
    if failed.empty:
        return "The run passed its checks of convergence and of the information in the data."
    named = "; ".join(f"{row.check}, {row.value:.3g}" for row in failed.itertuples())
    caution = f"Treat the run with caution, since it failed these checks: {named}."
    return " ".join([caution, *failed["remedy"].unique()])
