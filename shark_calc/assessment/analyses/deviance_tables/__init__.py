"""A standardization rechecked from its printed tables: one job."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.deviance_tables import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    tables = ("deviances", "yearly", "final_models", "type_three")
    arguments = {"settings": settings, **{name: getattr(settings, name) for name in tables}}
    yield Job("deviance_tables", BASE, f"{__name__}.replay:run", arguments)
