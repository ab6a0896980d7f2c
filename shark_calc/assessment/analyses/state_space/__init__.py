"""The state-space surplus production model: one job for each run."""

from collections.abc import Iterator

from shark_calc.assessment.analyses import model_job
from shark_calc.assessment.analyses.production import stock_arguments
from shark_calc.assessment.jobs import Job
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.state_space import Settings

SPEC = ModelSpec("State-space production", can_refit=True, can_peel=True, can_project=True)


def plan(project: Project) -> Iterator[Job]:
    for name, settings in project.section(Settings).runs.items():
        yield model_job(__name__, name, stock_arguments(project, settings))
