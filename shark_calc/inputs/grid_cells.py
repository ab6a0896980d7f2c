"""Crossing the axes of the `grid` section: one changed project for each combination of levels."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import Field, ValidationError

from shark_calc.inputs.document import FILE, KeyPath
from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections import section_keys, section_type
from shark_calc.inputs.settings import BASE, Scenarios, Section, merge
from shark_calc.inputs.settings_errors import explain

SCENARIO = "grid"
"""The scenario of its model that a cell's project gains."""


class Level(Section):
    weight: float = Field(1.0, gt=0, description="Its plausibility, relative to the axis's others.")
    change: dict[str, Any] = Field(
        {}, description="Changes to the model's run, written as a scenario would write them."
    )
    sections: dict[str, dict[str, Any]] = Field(
        {}, description="Changes to other sections, such as another table in `life_history`."
    )
    run: str | None = Field(None, description="Another run to start from, in place of the grid's.")


_Levels = Mapping[KeyPath, Level]  # By their place in assessment.yml.


@dataclass(frozen=True)
class GridCell:
    """One level of each axis. The weights of a grid's cells sum to 1."""

    levels: dict[str, str]
    weight: float
    model: str
    project: Project

    @property
    def name(self) -> str:
        return ", ".join(f"{axis}={level}" for axis, level in self.levels.items())


def grid_cells(
    project: Project, run: str, axes: Mapping[str, Mapping[str, Level]]
) -> list[GridCell]:
    """Every change of `run`, with valid settings and tables; or all of their problems at once."""
    totals = [sum(level.weight for level in axis.values()) for axis in axes.values()]
    cells: list[GridCell] = []
    problems: list[Problem] = []
    for names in itertools.product(*axes.values()):
        chosen = dict(zip(axes, names, strict=True))
        levels: _Levels = {
            ("grid", "axes", axis, name): axes[axis][name] for axis, name in chosen.items()
        }
        weight = math.prod(level.weight for level in levels.values()) / math.prod(totals)
        try:
            cells.append(GridCell(chosen, weight, *_changed_project(project, run, levels)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return cells


def _changed_project(project: Project, grid_run: str, levels: _Levels) -> tuple[str, Project]:
    model, scenario = _starting_run(project, grid_run, levels)
    written: dict[str, Any] = {}
    for place, level in levels.items():
        for key in level.sections.keys() - (known := set(section_keys()) - {"grid"}):
            message, remedy = f'"{key}" is not a section to change.', suggest(key, sorted(known))
            raise InputError([project.document.problem((*place, "sections", key), message, remedy)])
        for changes in (level.sections, {model: {"scenarios": {SCENARIO: level.change}}}):
            written = _combine(project, place, written, changes)
    written[model]["scenarios"][SCENARIO] = {
        **written[model]["scenarios"][SCENARIO],
        "extends": scenario,
    }
    content = merge(project.document.content, written)
    # As a scenario, the cell's own change keeps its nulls until it meets the run that it extends.
    content[model]["scenarios"][SCENARIO] = written[model]["scenarios"][SCENARIO]
    try:
        return model, _validated(project, {key: content[key] for key in written})
    except InputError as error:
        raise InputError(_at_level(p, project, model, levels) for p in error.problems) from None


def _starting_run(project: Project, grid_run: str, levels: _Levels) -> tuple[str, str]:
    named = {(*place, "run"): level.run for place, level in levels.items() if level.run}
    place, run = next(reversed(named.items()), (("grid", "run"), grid_run))
    if len(named) > 1:
        message = "another axis also chooses the run."
        raise InputError([project.document.problem(place, message, "Choose it on one axis only.")])
    runs = [
        f"{key}/{name}"
        for key, section in project.sections.items()
        if isinstance(section, Scenarios)
        for name in section.runs
    ]
    model, _, scenario = run.partition("/")
    if (run := f"{model}/{scenario or BASE}") not in runs:
        remedy = suggest(run, runs) if runs else "Set up a model first."
        raise InputError([project.document.problem(place, f'there is no run "{run}".', remedy)])
    if f"{model}/{SCENARIO}" in runs:
        message = "the grid keeps this name for its own runs."
        raise InputError([project.problem(f"{model}.scenarios.{SCENARIO}", message, "Rename it.")])
    return model, scenario or BASE


def _combine(
    project: Project, place: KeyPath, earlier: Mapping[str, Any], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """Both sets of changes. One that overrode the other would quietly cancel an axis."""
    combined = dict(earlier)
    for key, change in changes.items():
        if isinstance(change, dict) and isinstance(earlier.get(key, {}), dict):
            combined[key] = _combine(project, place, earlier.get(key, {}), change)
        elif key in earlier:
            message = f'an earlier axis also changes "{key}".'
            remedy = "Change each setting on one axis only."
            raise InputError([project.document.problem(place, message, remedy)])
        else:
            combined[key] = change
    return combined


def _validated(project: Project, written: Mapping[str, Any]) -> Project:
    """The project with these sections in place of its own, sharing the tables already read."""
    sections = {key: section for key, section in project.sections.items() if key != "grid"}
    for key, content in written.items():
        try:
            sections[key] = section_type(key).model_validate(content)
        except ValidationError as failure:
            found = explain(failure, section_type(key), project.document, (key,))
            raise InputError(found) from None
    changed = replace(project, sections=sections)
    for table in replace(project, sections={key: sections[key] for key in written}).tables:
        changed.read(table)
    if problems := [problem for key in written for problem in sections[key].check(changed)]:
        raise InputError(problems)
    return changed


def _at_level(problem: Problem, project: Project, model: str, levels: _Levels) -> Problem:
    """A problem of a changed section, moved to the level that wrote most of its key."""
    if problem.file != FILE:
        return problem
    path = tuple((problem.key or "").split("."))
    is_change = path[:3] == (model, "scenarios", SCENARIO)
    inside = ("change", *path[3:]) if is_change else ("sections", *path)

    def written() -> Iterator[KeyPath]:
        for length in range(len(inside), 0, -1):
            yield from ((*place, *inside[:length]) for place in levels)

    place = next((key for key in written() if key in project.document.lines), ("grid", "axes"))
    return project.document.problem(place, problem.message, problem.remedy)
