"""Bringing a project's analyses up to date."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.cache import Cache
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.jobs import files_behind
from shark_calc.assessment.locking import one_at_a_time
from shark_calc.assessment.manifest import (
    DRIFT_FILE,
    LEDGER_FILE,
    RESULTS_FILE,
    current_assessment,
    save_manifest,
    sources_hash,
)
from shark_calc.assessment.progress import showing_progress
from shark_calc.assessment.runner import run_jobs
from shark_calc.assessment.workers import local_workers
from shark_calc.errors import AnalysisError
from shark_calc.files import StorageError, remove_file, write_atomically
from shark_calc.inputs.document import FILE
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.project import Project, open_settings, validate_project


def update(directory: Path) -> Assessment:
    """Run what is not cached and write `results.csv`. Quick when nothing has changed."""
    project, sources = _open(directory)
    if current := current_assessment(project, sources):
        return current
    with one_at_a_time(project.directory, "run"):
        project, sources = _open(directory)  # The wait may have been long.
        return current_assessment(project, sources) or _recompute(project, sources)


def _open(directory: Path) -> tuple[Project, str]:
    with outdated_if_refused(directory):
        project = open_settings(directory)
    return project, sources_hash(project)


@contextmanager
def outdated_if_refused(directory: Path) -> Iterator[None]:
    """Inputs that are refused before a run starts also make the last run's tables old."""
    try:
        yield
    except InputError:
        if (directory / FILE).exists():
            with suppress(StorageError):  # The inputs' own problems matter more.
                _remove_outdated(directory)
        raise


def _remove_outdated(directory: Path) -> None:
    """Done before a run, so that one which fails or is killed leaves no table that looks new."""
    for file in (RESULTS_FILE, LEDGER_FILE, DRIFT_FILE):
        remove_file(directory / file)


def _recompute(opened: Project, sources: str) -> Assessment:
    from shark_calc.assessment.results_table import results_csv

    directory, cache = opened.directory, Cache.of(opened.directory)
    _remove_outdated(directory)
    project = validate_project(directory, opened.document)
    is_settled = sources_hash(project) == sources  # Not if a table was saved while it was read.
    jobs = plan_jobs(project)
    with ExitStack() as stack:
        workers = [stack.enter_context(worker) for worker in local_workers()]
        progress = stack.enter_context(showing_progress(len(jobs)))
        outcome = run_jobs(project, jobs, cache, workers, progress)
    outcome.refuse_bad_files()
    if outcome.failures:
        reasons = (f"{name} failed. {reason}" for name, reason in outcome.failures.items())
        raise AnalysisError("\n\n".join(reasons))
    keys = {name: outcome.keys[name] for name, job in jobs.items() if not job.is_trial}
    inputs = {name: files_behind(name, jobs) for name in keys}
    computed = [name for name in outcome.computed if name in keys]
    assessment = Assessment(project, keys, inputs, [*project.reading_warnings], computed)
    assessment.warnings.extend(
        f"{name}: {warning}" for name in keys for warning in assessment.output(name).warnings
    )
    write_atomically(directory / RESULTS_FILE, results_csv(assessment.results))
    save_manifest(assessment, sources if is_settled else "")
    cache.keep_only({*outcome.keys.values()})
    return assessment
