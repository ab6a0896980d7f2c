"""Catch-rate standardization: one job for each survey."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.standardization import Settings


def plan(project: Project) -> Iterator[Job]:
    for name, survey in project.section(Settings).surveys.items():
        arguments = {
            "survey": survey,
            "sets": survey.sets,
            "lengths": survey.lengths,
            "seed": project.seed,
        }
        yield Job("standardization", name, f"{__name__}.fit:run", arguments)
