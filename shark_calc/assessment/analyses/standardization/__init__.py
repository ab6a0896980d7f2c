"""Catch-rate standardization: one job for each survey, and one for its measured fish."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.standardization import Settings

# A simulated survey has its own name, so that no result of it can pass for a real one.
REAL, SIMULATED = "standardization", "standardization_simulated"
LENGTHS = "standardization_lengths"


def plan(project: Project) -> Iterator[Job]:
    for name, survey in project.section(Settings).surveys.items():
        arguments = {"survey": survey, "sets": survey.sets, "seed": project.seed}
        yield Job(REAL if survey.sets else SIMULATED, name, f"{__name__}.fit:run", arguments)
        if survey.lengths:
            yield Job(LENGTHS, name, f"{__name__}.lengths:run", {"lengths": survey.lengths})
