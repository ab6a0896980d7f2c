"""Finding what a run would refuse or warn of, without fitting a stock or writing a file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.analyses.imported.account import run_account
from shark_calc.assessment.cache import Cache, MemoryCache
from shark_calc.assessment.jobs import Job, Needs, dependency_order
from shark_calc.assessment.model_spec import is_imported
from shark_calc.assessment.runner import run_jobs
from shark_calc.assessment.workers import InProcess
from shark_calc.inputs.document import FILE
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import BASE

if TYPE_CHECKING:
    from shark_calc.assessment.model_fit import ModelFit


@dataclass(frozen=True)
class Preflight:
    """`imported` has the runs that were read from other programs' files."""

    problems: list[Problem]
    warnings: list[str]
    imported: dict[Needs, "ModelFit"]

    def account(self, project: Project) -> str:
        """What was read from each imported run, for the analyst to check at a glance."""
        runs = model_runs(project)
        return "\n".join(
            line
            for name, fit in self.imported.items()
            for line in run_account(str(name), runs[str(name)], fit, project.directory)
        )


def preflight(project: Project) -> Preflight:
    """Run the analyses of the data, and set each model up. A fault of many runs is given once.

    A file that cannot be read is refused at once, as a table is.
    """
    jobs = _before_fitting(plan_jobs(project))
    cache = MemoryCache(Cache.of(project.directory).folder)
    outcome = run_jobs(project, jobs, cache, [InProcess()], lambda *_: None)
    outcome.refuse_bad_files()
    problems: dict[str, Problem] = {}
    warnings: dict[str, str] = {}
    for name, job in jobs.items():
        if job.is_trial:  # The job that needs it says what matters of it.
            continue
        if name in outcome.keys:
            for warning in cache.require(outcome.keys[name], name).warnings:
                warnings.setdefault(warning, f"{name}: {warning}")
        elif not outcome.failures.keys() & job.needs:
            problems.setdefault(outcome.failures[name], _problem(project, name, outcome.failures))
    imported = {
        name: cache.require(outcome.keys[name], name).require_fit()
        for name in jobs
        if name in outcome.keys and is_imported(name.analysis)
    }
    return Preflight([*problems.values()], [*warnings.values()], imported)


def _before_fitting(jobs: Mapping[Needs, Job]) -> dict[Needs, Job]:
    """Each job as it is, or its set-up; one that needs a fit's results is left out."""
    kept: dict[Needs, Job] = {}
    for name in dependency_order(jobs).static_order():
        job = jobs[name]
        if (job.is_trial and not job.run_files) or any(need not in kept for need in job.needs):
            continue
        if job.setup or not any(jobs[need].setup for need in job.needs):
            kept[name] = replace(job, function=job.setup or job.function)
    return {name: kept[name] for name in jobs if name in kept}


def _problem(project: Project, name: Needs, failures: Mapping[Needs, str]) -> Problem:
    message, _, remedy = failures[name].partition(". ")
    message = f"{name} cannot be run. {message.rstrip('.')}."
    sections = [key for key in project.sections if f"{name.analysis}_".startswith(f"{key}_")]
    if not sections:
        return Problem(FILE, message, remedy)
    section = max(sections, key=len)
    runs = getattr(project.sections[section], "runs", None)
    if isinstance(runs, dict) and name.scenario in runs:
        section += f".{BASE}" if name.scenario == BASE else f".scenarios.{name.scenario}"
    return project.problem(section, message, remedy)
