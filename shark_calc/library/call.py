"""One call of a library function, whose frames and settings are read as a project's are."""

import inspect
import os
import pickle
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd
from pydantic import ValidationError

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.cache import job_frame
from shark_calc.assessment.jobs import Needs, dependency_order, substitute
from shark_calc.assessment.output import Output
from shark_calc.assessment.workers import execute
from shark_calc.errors import AnalysisError, ArgumentError
from shark_calc.inputs.abridging import abridged
from shark_calc.inputs.document import FILE, Document
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.project import Project, validate_project
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.settings import Section, Table
from shark_calc.inputs.settings_errors import explain
from shark_calc.inputs.tables import read_table
from shark_calc.library.frames import as_frame, has_commas_in_numbers, text_cells, without_remarks
from shark_calc.library.wording import reworded, with_rows

SectionT = TypeVar("SectionT", bound=Section)
_NO_FOLDER = Path(os.devnull)  # Nothing can be found in it.


class Call:
    """A context in which errors and warnings come out in the caller's terms.

    `arguments` names the argument behind each dotted key of the settings, or behind all the keys
    below it. `phrases` has patterns in messages, and what this function's caller should read in
    their place. Warnings are issued as the context ends, and stay in `warnings`.

    >>> with Call() as call:
    ...     table = call.table("catch", pd.Series({1990: 5.0, 1991: -1.0}), "catch")
    ...     call.read(table, "catch")
    Traceback (most recent call last):
    shark_calc.errors.ArgumentError: catch, row 1991, column "catch": -1 is not a valid catch (it \
must be at least 0).
    Give the catch of 1991, or an estimate of it. Write 0 only if nothing was caught.
    """

    def __init__(
        self, arguments: Mapping[str, str] | None = None, phrases: Mapping[str, str] | None = None
    ) -> None:
        self.warnings: list[str] = []
        self._arguments = {"stock.unit": "unit", **(arguments or {})}
        self._phrases = phrases or {}
        self._sheets: dict[str, Sheet] = {}
        self._labels: list[pd.Index] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        for warning in self.warnings:
            warnings.warn(warning, stacklevel=_callers_level())
        if isinstance(error, InputError):
            problems = abridged(dict.fromkeys(map(self._placed, error.problems)))
            raise ArgumentError(self._in_callers_terms(problems)) from None
        if isinstance(error, AnalysisError):
            raise AnalysisError(self._in_callers_terms(str(error))) from None

    def table(self, argument: str, given: Any, kind: str, **settings: Any) -> dict[str, Any]:
        """The settings of a table that holds the frame `given`, for the schema `kind`."""
        frame = as_frame(given, argument, kind)
        cells = text_cells(frame, argument, kind)
        # Lines run on from one frame to the next, so that a line alone finds its row.
        cells.index += 1 + sum(map(len, self._labels))
        self._labels.append(frame.index)
        cells, remarks = without_remarks(cells, argument)
        self._sheets[argument] = Sheet(argument, cells, None, remarks)
        decimal = None if has_commas_in_numbers(cells) else "."
        return {"file": argument, "source": "a data frame", "decimal": decimal, **settings}

    def read(self, table: Mapping[str, Any], kind: str, model: type[Table] = Table) -> pd.DataFrame:
        """One table by itself, typed and valid. `model` is the class of its settings."""
        settings = self.settings(model, table).of_kind(kind)
        settings.hold(self._sheets)
        return read_table(_NO_FOLDER, settings, self.warn)

    def settings(self, model: type[SectionT], values: Mapping[str, Any]) -> SectionT:
        """One group of settings by itself, valid."""
        try:
            return model.model_validate(_plain(values))
        except ValidationError as failure:
            raise InputError(explain(failure, model, Document({}, {}), ())) from None

    def project(self, sections: Mapping[str, Any], unit: str = "t", seed: int = 1) -> Project:
        """A project with these sections of `assessment.yml`, checked as a folder would be."""
        content = {"format": 1, "stock": {"name": "stock", "unit": unit}, "seed": seed, **sections}
        project = validate_project(_NO_FOLDER, Document(_plain(content), {}), self._sheets)
        self.warn(*project.reading_warnings)
        return project

    def run(self, project: Project) -> dict[Needs, Output]:
        """Every job of the project, in this process and with no cache."""
        jobs, outputs = plan_jobs(project), dict[Needs, Output]()
        for name in dependency_order(jobs).static_order():
            job = jobs[name]
            arguments = substitute(job.arguments, partial(job_frame, project), outputs.__getitem__)
            outputs[name] = pickle.loads(execute(job.function, arguments, job.is_trial))
            if not job.is_trial:
                self.warn(*outputs[name].warnings)
        return outputs

    def warn(self, *messages: str) -> None:
        for message in map(self._in_callers_terms, messages):
            if message not in self.warnings:
                self.warnings.append(message)

    def _placed(self, problem: Problem) -> Problem:
        """A problem at a key of the settings, moved to the argument that set the key."""
        if problem.file != FILE:
            return problem
        path = (problem.key or "").split(".")
        for length in range(len(path), 0, -1):
            if argument := self._arguments.get(".".join(path[:length])):
                return replace(problem, file=argument, key=".".join(path[length:]))
        return replace(problem, file=problem.key or "The arguments", key=None)

    def _in_callers_terms(self, message: str) -> str:
        return with_rows(reworded(message, self._phrases), self._row_label)

    def _row_label(self, line: int) -> str:
        position = line - 1
        for labels in self._labels:
            if 0 <= position < len(labels):
                label = _plain(labels[position])
                shown = str(tuple(label) if isinstance(label, list) else label)
                shown = shown.removesuffix(" 00:00:00")
                return shown if labels.is_unique else f"{shown} (position {position})"
            position -= len(labels)
        return str(line)


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values and sequences, as those that YAML would give."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.generic | np.ndarray | pd.Index | pd.Series):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value


def _callers_level() -> int:
    """The `stacklevel`, for the function that asks, of the first line outside this package."""
    level, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "shark_calc":
        level, frame = level + 1, frame.f_back
    return level
