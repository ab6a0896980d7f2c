"""Runs of other programs, which are read and not fitted. So are their refits."""

from collections.abc import Iterator
from dataclasses import asdict, replace

from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.imported import ImportedRun, Settings

SPEC = ModelSpec("Imported", is_imported=True)
PROFILE = "imported_profile"


def spec_of_run(run: ImportedRun) -> ModelSpec:
    return replace(
        SPEC,
        name=run.program_name,
        can_peel=bool(run.retrospectives),
        can_refit=bool(run.jitters),
        can_profile=bool(run.profiles),
    )


def plan(project: Project) -> Iterator[Job]:
    for name, run in project.section(Settings).runs.items():
        options = _options(project, run)
        if files := run.files(project.directory):
            arguments = {"files": files, "options": options}
            yield Job("imported", name, f"{__name__}.fit:run", arguments)
        else:
            arguments = {"rows": run.table, "options": options, "meaning": run.meaning}
            yield Job("imported", name, f"{__name__}.table:run", arguments)
        for number, folder in enumerate(run.profiles, start=1):
            scenario = f"{name}.{number}"
            points = _refits("profile_point", scenario, run.refits(project.directory, folder))
            yield from points
            arguments = {"model": Needs("imported", name), "points": [job.name for job in points]}
            yield Job(PROFILE, scenario, f"{__name__}.profile:run", arguments)


def supplied_refits(project: Project, scenario: str) -> dict[str, list[Job]]:
    """The jobs that read a run's peels and jitters, for its diagnostics."""
    run = project.section(Settings).runs[scenario]
    return {
        kind: _refits(kind, f"imported.{scenario}", run.refits(project.directory, folder))
        for kind, folder in (("peel", run.retrospectives), ("restart", run.jitters))
    }


def _refits(analysis: str, scenario: str, runs: list[RunFiles]) -> list[Job]:
    function = f"{__name__}.fit:refit"
    return [
        Job(analysis, f"{scenario}.{files.name}", function, {"files": files}, is_trial=True)
        for files in runs
    ]


def _options(project: Project, run: ImportedRun) -> dict[str, object]:
    """Stock Synthesis works in tonnes, whatever the unit of the project's own catch."""
    unit = run.unit or (ImportOptions.unit if run.ss3 else project.stock.unit)
    return asdict(ImportOptions(unit, run.spawning_unit, run.use_mcmc, project.seed))
