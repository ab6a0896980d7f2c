"""Finding the model's runs, their settings and their unit."""

from collections.abc import Sequence

from shark_calc.exhibits.models.runs import ModelRun, find_run
from shark_calc.exhibits.report import Report
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings, Settings
from shark_calc.inputs.settings import BASE

ANALYSIS = "age_structured"


def find(report: Report, runs: Sequence[str]) -> list[ModelRun]:
    return [find_run(report, ANALYSIS, name) for name in runs]


def settings(report: Report, run: str = BASE) -> AgeStructuredSettings:
    return report.project.section(Settings).runs[run]


def unit_of(run: ModelRun) -> str:
    """The unit of the run's biomass and catch."""
    return str(run.fit.priors.loc["virgin_biomass", "unit"])
