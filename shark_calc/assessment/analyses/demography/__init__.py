"""Population parameters from a Monte Carlo life table."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.demography import Settings
from shark_calc.inputs.settings import BASE


def plan(project: Project) -> Iterator[Job]:
    for name, settings in project.section(Settings).runs.items():
        arguments = {
            "life_history": Needs("life_history"),
            "mortality": Needs("mortality") if settings.survival_range else None,
            "settings": settings,
            "seed": project.seed,
            "gives_prior": name == BASE,
        }
        function, probe = f"{__name__}.simulate:run", f"{__name__}.simulate:probe"
        yield Job("demography", name, function, arguments, probe=probe)
