"""The settings of a run as it used them: its own, those that it inherits, and the defaults."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from shark_calc.assessment.jobs import Job, Needs
from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import BASE, Scenario, Scenarios, Table, nested

KeyPath = tuple[str, ...]
OWN = "This run"
_MEANINGS = {"seed": "The seed of the random numbers.", "unit": "The unit of the catch."}
# Its file has a page, and its path may name folders outside the project.
_ON_THE_FILES_PAGE = {"file", "source", "cv_file"}


@dataclass(frozen=True)
class Setting:
    """`value` is a plain value, a list of them, or a `Table`."""

    path: KeyPath
    value: Any
    origin: str = "Stated"
    meaning: str = ""


def scenario_of(project: Project, job: Job) -> tuple[str, Scenario] | None:
    """The section and the run that a job comes from. Its own copy lacks the label and tables."""
    for key, section in project.sections.items():
        runs: Mapping[str, Scenario] = section.runs if isinstance(section, Scenarios) else {}
        if job.scenario in runs and type(runs[job.scenario]) is type(job.arguments.get("settings")):
            return key, runs[job.scenario]
    return None


def run_settings(project: Project, job: Job) -> list[Setting]:
    """What the job is given, less the results of other jobs."""
    found: list[Setting] = []
    for name, argument in job.arguments.items():
        is_linked = isinstance(argument, Table | RunFiles) or Needs in map(type, nested(argument))
        if is_linked or argument in (None, [], {}):
            continue
        if name == "settings" and (scenario := scenario_of(project, job)):
            key, run = scenario
            changes = _changes(project.document.content[key] or {}, job.scenario)
            found += [_traced(one, changes) for one in _flattened(Setting((), run))]
        elif isinstance(argument, BaseModel):
            found += _flattened(Setting(() if name == "settings" else (name,), argument))
        else:  # It comes without a record of whether it was written.
            found += _flattened(Setting((name,), argument, "", _MEANINGS.get(name, "")))
    return found


def _flattened(setting: Setting) -> Iterator[Setting]:
    path, value = setting.path, setting.value
    if isinstance(value, BaseModel):
        if isinstance(value, Table):
            yield setting
        fields = type(value).model_fields
        for name, part in value:
            is_stated = name in value.model_fields_set and setting.origin != "Default"
            if isinstance(value, Table) and (name in _ON_THE_FILES_PAGE or not is_stated):
                continue
            if part is None and "distribution" in fields:  # Another way to give the same prior.
                continue
            if is_stated and (part is None or name == "runs"):  # Emptied in the job's copy.
                continue
            origin, field = "Stated" if is_stated else "Default", fields[name]
            key = field.alias or name
            yield from _flattened(Setting((*path, key), part, origin, field.description or ""))
    elif isinstance(value, Mapping) and value:
        for key, part in value.items():
            yield from _flattened(replace(setting, path=(*path, str(key)), value=part))
    elif isinstance(value, list | tuple) and any(isinstance(v, BaseModel | dict) for v in value):
        yield from _flattened(replace(setting, value=dict(enumerate(value, 1))))
    else:
        yield setting


def _changes(written: Mapping[str, Any], name: str) -> list[tuple[str, Mapping[str, Any]]]:
    """What a run and each run that it extends, short of the base, write in their section."""
    if name == BASE:
        return [("Stated", written.get(BASE) or {})]
    runs = {str(key): changes for key, changes in written["scenarios"].items()}
    chain = [(OWN, runs[name])]
    while (name := str(runs[name].get("extends", BASE))) != BASE:
        chain.append((f"From {name}", runs[name]))
    return chain


def _traced(setting: Setting, changes: list[tuple[str, Mapping[str, Any]]]) -> Setting:
    if setting.origin == "Default":
        return setting
    if setting.path == ("label",):  # It is never inherited.
        return replace(setting, origin=changes[0][0])
    writers = (name for name, written in changes if _writes(written, setting.path))
    return replace(setting, origin=next(writers, f"From {BASE}"))


def _writes(written: Any, path: KeyPath) -> bool:
    if not path or not isinstance(written, Mapping) or "distribution" in written:
        return True
    return any(str(key) == path[0] and _writes(part, path[1:]) for key, part in written.items())
