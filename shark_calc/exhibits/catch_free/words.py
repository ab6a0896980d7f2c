"""Sentences that a catch-free run's settings and checks choose."""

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


def effort_words(report: Report) -> str:
    """What each fleet's coefficient multiplies, in the base run."""
    if report.fit("catch_free").settings["value"].get("use_effort"):
        return "the fleet's effort in a period that follows effort, and otherwise 1"
    return "1, since no effort is used"


def weight_sentence(report: Report) -> str:
    if report.output("life_history").state.has_weight:
        return "Biomass is in female weights at age."
    return "The life history gives no weight at age, so biomass and yield here count fish."
