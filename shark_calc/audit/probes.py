"""Values that show any change to a sampled run, which its Monte Carlo error could hide.

A probe is one of three things: a number that the run was given, a result of its equations at fixed
points, or a checksum: of the project's outline, or of what was read from another program's files.
None has a Monte Carlo error.
"""

import json
import pickle
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import BaseModel

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.cache import Cache, cache_key, digest
from shark_calc.assessment.jobs import Job, Needs, dependency_order
from shark_calc.assessment.locking import one_at_a_time
from shark_calc.assessment.manifest import sources_hash
from shark_calc.assessment.model_spec import is_imported
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.results_table import results_table
from shark_calc.assessment.runner import run_jobs
from shark_calc.assessment.workers import InProcess
from shark_calc.inputs.project import Project, open_project
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.settings import Table

GIVEN, CHECKSUM = "given", "checksum"
OUTLINE = f"assessment/base/outline//{GIVEN}"
# These keys change the wording, or which draws are taken, and not the model.
_NOT_THE_MODEL = {"label", "source", "seed", "sampler", "mcmc", "draws", "monte_carlo_error"}
_CHECKSUM_DIGITS = 10  # Hexadecimal. So many fit a baseline's number.


def current_probes(directory: Path) -> tuple[pd.DataFrame, list[str]]:
    """The probes, laid out as results are, and a warning for each run that could not be probed."""
    project = open_project(directory)
    sources = sources_hash(project)
    cache, key = Cache.of(project.directory, "probes"), cache_key(f"probes {sources}")
    if (stored := cache.load(key)) is None:
        with one_at_a_time(project.directory, "probes"):
            stored, used = _compute(project, cache)
            if sources_hash(project) == sources:  # Not if a table was saved meanwhile.
                cache.store(key, pickle.dumps(stored))
            cache.keep_only({key, *used})
    return stored.frames["probes"], [*stored.warnings]


def _compute(project: Project, cache: Cache) -> tuple[Output, list[str]]:
    planned = plan_jobs(project)
    sampled = _sampled(planned)
    jobs = {name: planned[name] for name in _with_sources(sampled, planned)}
    jobs |= {n: job for n, job in planned.items() if job.run_files or is_imported(n.analysis)}
    jobs |= {name: _at_fixed_points(planned[name]) for name in sampled}
    outcome = run_jobs(project, jobs, cache, [InProcess()], lambda *_: None)
    probes = {Needs("assessment"): Output([_outline(project)])}
    tables: list[Table] = []
    for name, job in planned.items():
        if name not in jobs or (job.is_trial and not job.run_files):
            continue
        unseen = [table for table in job.tables if table not in tables]
        tables += unseen
        results = [cell for table in unseen for cell in _cells(project, table)]
        if job.run_files and name in outcome.keys:
            results += _checksums(cache.require(outcome.keys[name], name).frames)
        if name in sampled:
            results += _numbers(job.arguments["settings"]) if "settings" in job.arguments else ()
        if name in sampled and name in outcome.keys:
            found = cache.require(outcome.keys[name], name).results
            results += [replace(result, mc_error=0.0, unit="") for result in found]
        probes[name] = Output([*{result.name: result for result in results}.values()])
    warnings = [
        f"{name} could not be taken at fixed points, so a small change to its equations would "
        f"pass the check. {reason}"
        for name, reason in outcome.failures.items()
        if not outcome.failures.keys() & jobs[name].needs
    ]
    output = Output(frames={"probes": results_table(probes)}, warnings=warnings)
    return output, [*outcome.keys.values()]


def _sampled(jobs: Mapping[Needs, Job]) -> set[Needs]:
    """The jobs that draw random numbers, and those that build on their draws."""
    sampled: set[Needs] = set()
    for name in dependency_order(jobs).static_order():
        if jobs[name].probe or sampled.intersection(jobs[name].needs):
            sampled.add(name)
    return sampled


def _with_sources(names: set[Needs], jobs: Mapping[Needs, Job]) -> set[Needs]:
    wider = names.union(*(jobs[name].needs for name in names))
    return names if wider == names else _with_sources(wider, jobs)


def _at_fixed_points(job: Job) -> Job:
    seed = {"seed": 0} if "seed" in job.arguments else {}
    return replace(job, function=job.probe or job.function, arguments={**job.arguments, **seed})


def _numbers(setting: Any, path: tuple[str, ...] = ()) -> Iterator[Result]:
    """Every number in a run's settings, named by its keys."""
    if isinstance(setting, int | float):
        yield Result(".".join(path), float(setting), GIVEN)
    elif isinstance(setting, list | tuple):
        if isinstance(setting, list) and all(isinstance(part, int | float) for part in setting):
            setting = sorted(set(setting))  # Such as horizons, whose order means nothing.
        yield from _numbers(dict(enumerate(setting, start=1)), path)
    elif isinstance(setting, BaseModel | Mapping):
        for key, part in dict(setting).items():
            if key not in _NOT_THE_MODEL:
                yield from _numbers(part, (*path, str(key)))


def _cells(project: Project, table: Table) -> Iterator[Result]:
    """Every number in a table whose rows have names. Records reach results that have no error."""
    rows = project.read(table)
    if not (keys := [key for key in load_schema(table.kind).unique or () if key in rows]):
        return
    names = [" ".join(str(p) for p in row if pd.notna(p)) for row in rows[keys].to_numpy(object)]
    for column, values in rows.drop(columns=keys).select_dtypes("number").items():
        for name, value in zip(names, values, strict=True):
            if pd.notna(value):
                yield Result(f"{table.kind}.{column}", float(value), GIVEN, name)


def _checksums(tables: Mapping[str, pd.DataFrame]) -> Iterator[Result]:
    """Of each column that was read from another program. `diff` says which values changed."""
    for name, table in tables.items():
        facts = zip(table["fact"], table["value"], strict=True) if name == "facts" else ()
        columns = {fact: [value] for fact, value in facts} or table.to_dict("list")
        for column, values in columns.items():
            # Fewer digits than a double has, since a sum may differ in its last between machines.
            text = ",".join(f"{x:.11g}" if isinstance(x, float) else str(x) for x in values)
            yield Result(f"{name}.{column}", _checksum(text), GIVEN, CHECKSUM)


def _checksum(text: str) -> float:
    return float(int(digest(text)[:_CHECKSUM_DIGITS], 16))


def _outline(project: Project) -> Result:
    """Changes when the project asks for other results: by its settings, or by its tables' rows."""

    def meant(setting: Any) -> Any:
        if not isinstance(setting, dict):
            return setting
        return {str(key): meant(part) for key, part in setting.items() if key not in _NOT_THE_MODEL}

    sizes = sorted(len(project.read(table)) for table in project.tables)
    sizes += [len(run.files) for run in project.run_files]
    text = json.dumps([meant(project.document.content), sizes], sort_keys=True, default=str)
    return Result("outline", _checksum(text), GIVEN)
