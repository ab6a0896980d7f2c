"""The status of each chosen run. A job's scenario is the run's name, as "model.scenario"."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.status import Settings


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    for run in settings.chosen(project):
        arguments = {
            "settings": settings.model_copy(update={"runs": None}),
            "model": Needs(*run.split("/")),
            "life_history": Needs("life_history") if settings.needs_life_history else None,
        }
        function, setup = f"{__name__}.classify:run", f"{__name__}.classify:setup"
        yield Job("status", run.replace("/", "."), function, arguments, setup=setup)
