"""The checks of each chosen run, and the refits that they need.

A job's scenario is the run's name, as "model.scenario". The refits are jobs of their own, so
that they run in parallel.
"""

from collections.abc import Iterator
from dataclasses import replace

from shark_calc.assessment.analyses import plan_section
from shark_calc.assessment.analyses.imported import supplied_refits
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import is_imported, model_spec
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.diagnostics import Settings


def plan(project: Project) -> Iterator[Job]:
    settings = project.section(Settings)
    for run in settings.chosen(project):
        needed, name = Needs(*run.split("/")), run.replace("/", ".")
        if is_imported(needed.analysis):
            refits = supplied_refits(project, needed.scenario)
            function, probe = f"{__name__}.supplied:run", None
        else:
            refits = _own_refits(project, needed)
            function, probe = f"{__name__}.verdicts:run", f"{__name__}.verdicts:probe"
        yield from (*refits["peel"], *refits["restart"])
        arguments = {f"{kind}s": [job.name for job in jobs] for kind, jobs in refits.items()}
        yield Job("diagnostics", name, function, {"model": needed, **arguments}, probe=probe)


def _own_refits(project: Project, run: Needs) -> dict[str, list[Job]]:
    settings, spec = project.section(Settings), model_spec(run.analysis)
    job = next(job for job in plan_section(project, run.analysis) if job.name == run)
    counts = {
        "peel": settings.peels if spec.can_peel else 0,
        "restart": settings.restarts if spec.can_refit else 0,
    }
    return {
        kind: [
            replace(job.variant(kind, f"{'.'.join(run)}.{n}", **{kind: n}), is_trial=True)
            for n in range(1, count + 1)
        ]
        for kind, count in counts.items()
    }
