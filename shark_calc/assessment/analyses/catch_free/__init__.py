"""The age-structured catch-free model: a job for each run, and one for each run's profiles."""

from collections.abc import Iterator

from shark_calc.assessment.analyses import model_job
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.catch_free import Mcmc, Settings

SPEC = ModelSpec("Catch-free", can_refit=True, can_peel=True, can_profile=True, can_project=True)


def plan(project: Project) -> Iterator[Job]:
    section = project.section(Settings)
    for name, settings in section.runs.items():
        arguments = {
            # A new label alone must not rerun the model.
            "settings": settings.model_copy(update={"label": ""}),
            "life_history": Needs("life_history"),
            "indices": Needs("indices"),
            "selectivity": Needs("selectivity"),
            "effort": Needs("effort") if "effort" in project.sections else None,
        }
        sampling = {"mcmc": _sampler(section.mcmc, name), "seed": project.seed}
        yield model_job(__name__, name, arguments | sampling)
        if name in section.profiles:
            profiles, setup = f"{__name__}.profiles:run", f"{__name__}.probe:setup"
            yield Job("catch_free_profile", name, profiles, arguments, setup=setup)


def _sampler(mcmc: Mcmc, run: str) -> Mcmc:
    """Only what acts on this run, so that a change to the rest does not rerun it."""
    if run in mcmc.runs:
        return Mcmc.model_construct(mcmc.model_fields_set, **{**dict(mcmc), "runs": [run]})
    return Mcmc.model_construct(mcmc.model_fields_set & {"runs"}, runs=[])
