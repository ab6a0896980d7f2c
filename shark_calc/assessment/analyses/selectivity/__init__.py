"""Selectivity at age: one job for all the curves."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.selectivity import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    curves = project.section(Settings).curves
    arguments = {
        "curves": {name: curve.model_copy(update={"ages": None}) for name, curve in curves.items()},
        "tables": {name: curve.ages for name, curve in curves.items() if curve.ages},
        "samples": {n: Needs("size_ages", c.sample) for n, c in curves.items() if c.sample},
    }
    yield Job("selectivity", BASE, f"{__name__}.curves:run", arguments)
