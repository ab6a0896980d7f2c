"""Catch by fleet: one job for each series, and one that describes the base series."""

from collections.abc import Iterator
from typing import Any

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.catch import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    for name, series in settings.runs.items():
        arguments: dict[str, Any] = {
            "settings": series.model_copy(update={"label": "", "table": None, "reports": None}),
            "rows": series.table or series.reports,
            "effort": Needs("effort") if series.from_effort else None,
            "unit": project.stock.unit,
        }
        yield Job("catch", name, f"{__name__}.series:run", arguments)
    arguments = {
        "catch": Needs("catch"),
        "sectors": settings.sectors,
        "share_years": settings.share_years,
        "by_region": settings.by_region,
        "mean_weights": settings.base.mean_weights,
        "unit": project.stock.unit,
    }
    yield Job("catch_summary", BASE, f"{__name__}.summary:run", arguments)
