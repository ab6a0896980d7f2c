"""Catch by fleet: one job for each series, and one that describes the base series."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.catch import Settings


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    for name, series in settings.runs.items():
        arguments = {
            "settings": series.model_copy(update={"label": "", "table": None, "reports": None}),
            "rows": series.table or series.reports,
            "effort": Needs("effort") if series.from_effort else None,
            "unit": project.stock.unit,
        }
        yield Job("catch", name, f"{__name__}.series:run", arguments)
