"""Sizes, ages and positions of measured fish: one job for each sample."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.size import Settings


def plan(project: Project) -> Iterator[Job]:
    for name, sample in project.section(Settings).samples.items():
        arguments = {"settings": sample, "fish": sample.table, "aged_fish": sample.aged_fish}
        yield Job("size", name, f"{__name__}.sample:run", arguments)
