"""Indirect estimates of natural mortality. A job's state is its stock's `Traits`."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections import life_history
from shark_calc.inputs.sections.mortality import PRIORS, Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    arguments = {
        "life_history": Needs("life_history"),
        "lengths": project.section(life_history.Settings).lengths,
        "conventions": settings.conventions,
    }
    yield Job("mortality", BASE, f"{__name__}.estimate:of_assessed_stock", arguments)
    for name, stock in settings.other_stocks.items():
        arguments = {key: value for key, value in stock if key != "label"}
        yield Job("mortality", name, f"{__name__}.estimate:of_stock", arguments)
    if settings.priors:
        yield Job("mortality", PRIORS, f"{__name__}.priors:run", {"priors": settings.priors})
