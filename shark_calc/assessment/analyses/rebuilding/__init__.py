"""Rebuilding under each chosen run. A job's scenario is the run's name, as "model.scenario"."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import model_spec
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.rebuilding import Settings


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    from_life_table = settings.generation_time is None and "demography" in project.sections
    for run in settings.chosen(project):
        model = Needs(*run.split("/"))
        arguments = {
            "settings": settings.model_copy(update={"runs": None}),
            "model": model,
            "spec": model_spec(model.analysis),
            "demography": Needs("demography") if from_life_table else None,
        }
        yield Job("rebuilding", run.replace("/", "."), f"{__name__}.advice:run", arguments)
