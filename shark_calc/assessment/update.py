"""Bringing a project's analyses up to date."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.cache import RESULTS_FOLDER
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.manifest import (
    RESULTS_FILE,
    current_assessment,
    save_manifest,
    sources_hash,
)
from shark_calc.assessment.progress import showing_progress
from shark_calc.assessment.runner import run_jobs
from shark_calc.assessment.workers import local_workers
from shark_calc.errors import AnalysisError
from shark_calc.files import explaining_storage_errors, write_atomically
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.project import open_project, validate_project


def update(directory: Path) -> Assessment:
    """Run what is not cached and write `results.csv`. Quick when nothing has changed."""
    try:
        project = open_project(directory)
    except InputError:
        project = validate_project(directory)  # Raises again, with the tables' problems too.
    sources = sources_hash(project) + os.environ.get("SHARK_CALC_ONLY", "")  # TEMPORARY
    if current := current_assessment(project, sources):
        return current
    with _one_at_a_time(project.directory):
        return current_assessment(project, sources) or _recompute(project.directory, sources)


def _recompute(directory: Path, sources: str) -> Assessment:
    from shark_calc.assessment.results_table import results_csv

    project = validate_project(directory)
    jobs = plan_jobs(project)
    if only := os.environ.get("SHARK_CALC_ONLY"):  # TEMPORARY
        keep = [name for name in jobs if name.analysis.startswith(tuple(only.split(",")))]
        for name in keep:
            keep += [need for need in jobs[name].needs if need not in keep]
        jobs = {name: job for name, job in jobs.items() if name in keep}
    with ExitStack() as stack:
        workers = [stack.enter_context(worker) for worker in local_workers()]
        outcome = run_jobs(project, jobs, workers, stack.enter_context(showing_progress(len(jobs))))
    if outcome.failures:
        reasons = (f"{name} failed. {reason}" for name, reason in outcome.failures.items())
        raise AnalysisError("\n\n".join(reasons))
    keys = {name: outcome.keys[name] for name, job in jobs.items() if not job.is_trial}
    inputs = {name: _input_files(name, jobs) for name in keys}
    computed = [name for name in outcome.computed if name in keys]
    assessment = Assessment(project, keys, inputs, [*project.reading_warnings], computed)
    assessment.warnings.extend(
        f"{name}: {warning}" for name in keys for warning in assessment.output(name).warnings
    )
    write_atomically(directory / RESULTS_FILE, results_csv(assessment.results))
    save_manifest(assessment, sources)
    return assessment


def _input_files(name: Needs, jobs: Mapping[Needs, Job]) -> list[str]:
    own = (file for table in jobs[name].tables for file in table.files)
    inherited = (file for need in jobs[name].needs for file in _input_files(need, jobs))
    return sorted({*own, *inherited})


@contextmanager
def _one_at_a_time(directory: Path) -> Iterator[None]:
    """A second command waits for the first, and then finds its work cached."""
    path = directory / RESULTS_FOLDER / "run.lock"
    lock = FileLock(path)
    with explaining_storage_errors(path):
        path.parent.mkdir(exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            print("Waiting for another shark-calc command in this folder.", file=sys.stderr)
            lock.acquire()
    try:
        yield
    finally:
        lock.release()
