"""Relative effort by fleet: one job."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.effort import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    arguments = {
        "table": settings.table,
        "extend": settings.extend,
        "derive": settings.derive,
        "catch": Needs("catch") if settings.derive else None,
    }
    yield Job("effort", BASE, f"{__name__}.series:run", arguments)
