"""Alpha, steepness and the limits of the vital rates."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.steepness import Settings


def plan(project: Project) -> Iterator[Job]:
    for name, settings in project.section(Settings).runs.items():
        stock = Needs("mortality", settings.stock) if settings.stock else Needs("life_history")
        arguments = {"stock": stock, "settings": settings}
        yield Job("steepness", name, f"{__name__}.limits:run", arguments)
