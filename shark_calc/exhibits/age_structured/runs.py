"""Finding the model's runs, their settings and their unit."""

from collections.abc import Sequence

from shark_calc.exhibits.models.runs import Run, find_run
from shark_calc.exhibits.report import Report
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings, Settings
from shark_calc.inputs.settings import BASE

ANALYSIS = "age_structured"


def find(report: Report, runs: Sequence[str]) -> list[Run]:
    return [find_run(report, ANALYSIS, name) for name in runs]


def settings(report: Report, run: str = BASE) -> AgeStructuredSettings:
    return report.project.section(Settings).runs[run]


def central_statistic(run: Run) -> str:
    """The median, or the mode of a run that was not sampled."""
    return "median" if run.has("MSY//median") else "mode"


def unit_of(run: Run) -> str:
    """The unit of the run's biomass and catch."""
    return next(result.unit for result in run.output.results if result.quantity == "virgin_biomass")
