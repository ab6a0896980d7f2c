"""The life history that the life table and the age-structured models take."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.life_history import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    yield Job("life_history", BASE, f"{__name__}.assemble:run", dict(project.section(Settings)))
