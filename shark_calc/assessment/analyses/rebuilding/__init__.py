"""Rebuilding under each chosen run. A job's scenario is the run's name, as "model.scenario"."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.rebuilding import Settings


def plan(project: Project) -> Iterator[Job]:
    settings, runs = project.section(Settings), model_runs(project)
    from_life_table = settings.generation_time is None and "demography" in project.sections
    for run in settings.chosen(project):
        catch = getattr(runs[run], "catch", None)
        arguments = {
            "settings": settings.model_copy(update={"runs": None}),
            "model": Needs(*run.split("/")),
            "catch": Needs("catch", catch) if catch else None,
            "demography": Needs("demography") if from_life_table else None,
            "unit": project.stock.unit,
        }
        yield Job("rebuilding", run.replace("/", "."), f"{__name__}.advice:run", arguments)
