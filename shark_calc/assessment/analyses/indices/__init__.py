"""Abundance indices: one job gathers them for the models, and one describes them."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections import standardization
from shark_calc.inputs.sections.indices import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    settings = project.find(Settings) or Settings()
    surveys = project.find(standardization.Settings)
    arguments = {
        "table": settings.table,
        "default_cv": settings.default_cv,
        "standardized": [Needs("standardization", name) for name in surveys.feeding]
        if surveys
        else [],
    }
    yield Job("indices", BASE, f"{__name__}.gather:run", arguments)
    described = {"indices": Needs("indices"), "periods": settings.periods}
    yield Job("index_trends", BASE, f"{__name__}.summary:run", described)
