"""The age-structured catch-free model: a job for each run, and one for each run's profiles."""

from collections.abc import Iterator

from shark_calc.assessment.analyses import model_job
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.catch_free import Settings


def plan(project: Project) -> Iterator[Job]:
    section = project.section(Settings)
    sampler = section.mcmc.model_copy(update={"runs": []})
    for name, settings in section.runs.items():
        arguments = {
            # A new label alone must not rerun the model.
            "settings": settings.model_copy(update={"label": ""}),
            "life_history": Needs("life_history"),
            "indices": Needs("indices"),
            "selectivity": Needs("selectivity"),
            "effort": Needs("effort") if "effort" in project.sections else None,
        }
        sampling = {"mcmc": sampler if name in section.mcmc.runs else None, "seed": project.seed}
        yield model_job(__name__, name, arguments | sampling)
        if name in section.profiles:
            profiles, setup = f"{__name__}.profiles:run", f"{__name__}.probe:setup"
            yield Job("catch_free_profile", name, profiles, arguments, setup=setup)
