"""One package for each section of `assessment.yml` that runs something, each with `plan`."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.problems import InputError, suggest
from shark_calc.inputs.project import Project


def plan_section(project: Project, key: str) -> list[Job]:
    if key not in project.sections or not find_spec(f"{__name__}.{key}"):
        return []
    return list(import_module(f"{__name__}.{key}").plan(project))


def plan_jobs(project: Project) -> dict[Needs, Job]:
    """Every job that the project's settings ask for."""
    planned = [(key, job) for key in project.sections for job in plan_section(project, key)]
    jobs = {job.name: job for _, job in planned}
    if len(jobs) < len(planned):
        raise ValueError("Two jobs share a name.")
    if problems := [
        project.problem(key, *_describe_missing(need, jobs))
        for key, job in planned
        for need in job.needs
        if need not in jobs
    ]:
        raise InputError(problems)
    return jobs


def model_job(package: str, scenario: str, arguments: Mapping[str, Any]) -> Job:
    """One run of the model whose analysis is in `package`, in its modules `fit` and `probe`."""
    return Job(
        package.rpartition(".")[2],
        scenario,
        f"{package}.fit:run",
        arguments,
        setup=f"{package}.probe:setup",
        probe=f"{package}.probe:run",
    )


def _describe_missing(need: Needs, jobs: dict[Needs, Job]) -> tuple[str, str]:
    if scenarios := [name.scenario for name in jobs if name.analysis == need.analysis]:
        message = f'it needs "{need.scenario}" of "{need.analysis}", which is not defined.'
        return message, suggest(need.scenario, scenarios)
    return f'it needs "{need.analysis}", which is not set up.', "Add that section."
