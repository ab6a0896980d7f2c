"""The age-structured model with catches: one job for each run."""

from collections.abc import Iterator

from shark_calc.assessment.analyses import model_job
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.age_structured import Settings

SPEC = ModelSpec("Age-structured", can_refit=True, can_peel=True, can_project=True)


def plan(project: Project) -> Iterator[Job]:
    for name, settings in project.section(Settings).runs.items():
        arguments = {
            # A new label alone must not rerun the model.
            "settings": settings.model_copy(update={"label": ""}),
            "catch": Needs("catch", settings.catch),
            "indices": Needs("indices"),
            "life_history": Needs("life_history"),
            "selectivity": Needs("selectivity") if "selectivity" in project.sections else None,
            "unit": project.stock.unit,
            "seed": project.seed,
        }
        yield model_job(__name__, name, arguments)
