"""Surplus production models without process error: one job for each run."""

from collections.abc import Iterator
from typing import Any

from shark_calc.assessment.analyses import model_job
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.inputs.production_stock import StockSettings
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.production import Settings

SPEC = ModelSpec("Surplus production", can_refit=True, can_peel=True, can_project=True)


def stock_arguments(project: Project, settings: StockSettings) -> dict[str, Any]:
    """The arguments of any production model's job."""
    return {
        # A new label alone must not rerun the model.
        "settings": settings.model_copy(update={"label": ""}),
        "catch": Needs("catch", settings.catch),
        "indices": Needs("indices"),
        "demography": Needs("demography") if settings.uses_life_table else None,
        "unit": project.stock.unit,
        "seed": project.seed,
    }


def plan(project: Project) -> Iterator[Job]:
    for name, settings in project.section(Settings).runs.items():
        yield model_job(__name__, name, stock_arguments(project, settings))
