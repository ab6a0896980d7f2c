"""A project's folder: its settings and its tables, checked together."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from pydantic import ValidationError

from shark_calc.inputs.document import Document, read_document
from shark_calc.inputs.header import Header, StockIdentity
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.sections import section_keys, section_type
from shark_calc.inputs.settings import Section, Table, nested
from shark_calc.inputs.settings_errors import explain

if TYPE_CHECKING:
    import pandas as pd

    from shark_calc.inputs.programs.run_files import RunFiles
    from shark_calc.inputs.reading.column_uses import ColumnUse
    from shark_calc.inputs.reading.layout import Sheet

PUBLISHED_FOLDER = Path("data/published")
SectionT = TypeVar("SectionT", bound=Section)


@dataclass(frozen=True)
class Project:
    """Valid settings. Tables are read, and checked, when they are first asked for."""

    directory: Path
    stock: StockIdentity
    seed: int
    sections: dict[str, Section]
    document: Document
    reading_warnings: list[str] = field(default_factory=list)
    _frames: dict[str, "pd.DataFrame"] = field(default_factory=dict, repr=False)
    _uses: dict[str, list["ColumnUse"]] = field(default_factory=dict, repr=False)
    _refusals: dict[str, InputError] = field(default_factory=dict, repr=False)

    def find(self, kind: type[SectionT]) -> SectionT | None:
        """The section of this type, if `assessment.yml` has it."""
        return next((part for part in self.sections.values() if type(part) is kind), None)

    def section(self, kind: type[SectionT]) -> SectionT:
        """The section of this type, which must be there."""
        if (found := self.find(kind)) is None:
            key = kind.__module__.rpartition(".")[2]
            raise InputError([self.problem(key, "this section is needed but missing.", "Add it.")])
        return found

    @cached_property
    def tables(self) -> list[Table]:
        """Every input table that the settings name, once each."""
        named = (part for part in nested(self.sections) if isinstance(part, Table))
        distinct: dict[str, Table] = {}
        for table in named:
            distinct.setdefault(table.kind + table.model_dump_json(), table)
        return list(distinct.values())

    @cached_property
    def run_files(self) -> list["RunFiles"]:
        """The files of every imported run and refit."""
        return [f for section in self.sections.values() for f in section.run_files(self.directory)]

    @property
    def input_files(self) -> list[str]:
        """The files of the tables and of the imported runs."""
        of_runs = (file for run in self.run_files for file in run.files.values())
        return [*dict.fromkeys([*(file for t in self.tables for file in t.files), *of_runs])]

    @property
    def published_tables(self) -> list[Table]:
        """The printed results that the ledger compares with; no analysis may read them."""
        folder = self.directory / PUBLISHED_FOLDER
        kinds = {
            path: "exhibit_map" if path.parent.name == "map" else "published"
            for path in sorted(folder.glob("*/*.csv"))
        } | dict.fromkeys(folder.glob("sources.csv"), "sources")
        return [
            Table(file=path.relative_to(self.directory).as_posix(), source="printed").of_kind(kind)
            for path, kind in kinds.items()
        ]

    def read(self, table: Table) -> "pd.DataFrame":
        """The valid table, indexed by the line of its file that each row is on."""
        from shark_calc.inputs.tables import read_with_uses

        identity = _identity(table)
        if identity in self._refusals:
            raise self._refusals[identity]
        if identity not in self._frames:
            try:
                frame, self._uses[identity] = read_with_uses(self.directory, table, self._warn)
            except InputError as error:
                self._refusals[identity] = error
                raise
            self._frames[identity] = frame
        return self._frames[identity].copy()

    def column_uses(self, table: Table) -> list["ColumnUse"]:
        """For a table of catch or indices, what each column and series was taken for."""
        self.read(table)
        return self._uses.get(_identity(table), [])

    def _warn(self, warning: str) -> None:
        if warning not in self.reading_warnings:  # One file may serve several tables.
            self.reading_warnings.append(warning)

    def check_published(self) -> None:
        """Read every published table, and report all of their problems at once."""
        from shark_calc.inputs.tables import read_together

        unread = [t for t in self.published_tables if _identity(t) not in self._frames]
        problems: list[Problem] = []
        for kind in dict.fromkeys(table.kind for table in unread):
            tables = [table for table in unread if table.kind == kind]
            if frames := read_together(self.directory, tables, self.reading_warnings.append):
                self._frames.update(zip(map(_identity, tables), frames, strict=True))
                continue
            for table in tables:
                with _collecting(problems):
                    self.read(table)
        if problems:
            raise InputError(problems)

    def problem(self, key: str, message: str, remedy: str) -> Problem:
        """A problem at a dotted key of `assessment.yml`, such as `production.base.series`."""
        return self.document.problem(tuple(key.split(".")), message, remedy)


def open_project(directory: Path) -> Project:
    """Read `assessment.yml` alone."""
    problems: list[Problem] = []
    project = _parse(directory, read_document(directory), problems)
    if problems:
        raise InputError(problems)
    return project


def open_settings(directory: Path) -> Project:
    """As `open_project`, but a refusal names the tables' problems too."""
    try:
        return open_project(directory)
    except InputError:
        return validate_project(directory)


def validate_project(
    directory: Path, document: Document | None = None, sheets: Mapping[str, "Sheet"] | None = None
) -> Project:
    """Read the settings and all tables, and report every problem.

    `document` stands in for the file of settings, and `sheets` for the tables' files.
    """
    from shark_calc.inputs import plausibility

    problems: list[Problem] = []
    project = _parse(directory, document or read_document(directory), problems)
    if sheets:
        for table in (part for part in nested(project.sections) if isinstance(part, Table)):
            table.hold(sheets)
    has_every_section = not problems  # Or a check would take an invalid one to be missing.
    problems += _published_as_input(project)
    for table in project.tables:
        with _collecting(problems):
            project.read(table)
    if has_every_section:
        for section in project.sections.values():
            with _collecting(problems):
                problems += section.check(project)
    problems += plausibility.percentages_in_priors(project)
    with _collecting(problems):
        project.reading_warnings.extend(plausibility.swapped_cvs(project))
        project.reading_warnings.extend(plausibility.late_indices(project))
    with _collecting(problems):
        project.reading_warnings.extend(plausibility.catch_as_index(project))
    with _collecting(problems):
        project.check_published()
    if problems:
        raise InputError(problems)
    return project


def _parse(directory: Path, document: Document, problems: list[Problem]) -> Project:
    """The valid part of the settings; what is wrong with the rest is added to `problems`."""
    header = Header(format=1, stock=StockIdentity(name="stock"))
    try:
        header = Header.model_validate(
            {key: value for key, value in document.content.items() if key in Header.model_fields}
        )
    except ValidationError as failure:
        problems += explain(failure, Header, document, ())
    sections, known = {}, section_keys()
    for key, written in document.content.items():
        if key in known:
            try:
                sections[key] = section_type(key).model_validate({} if written is None else written)
            except ValidationError as failure:
                problems += explain(failure, section_type(key), document, (key,))
        elif key not in Header.model_fields:
            remedy = suggest(key, [*Header.model_fields, *known])
            problems.append(document.problem((key,), f'"{key}" is not a known key.', remedy))
    problems[:] = document.without_echoes(problems)
    if getattr(sections.get("standardization"), "feeding", None):  # Its indices need no table.
        sections.setdefault("indices", section_type("indices")())
    project = Project(directory.resolve(), header.stock, header.seed, sections, document)
    named = [getattr(run, "series", ()) for run in model_runs(project).values()]
    if (indices := getattr(sections.get("indices"), "table", None)) and all(named):
        indices.fit_series(dict.fromkeys(name for series in named for name in series))
    return project


def _published_as_input(project: Project) -> Iterator[Problem]:
    published = project.directory / PUBLISHED_FOLDER
    for file in project.input_files:
        if (project.directory / file).resolve().is_relative_to(published):
            message = "an analysis may not read a published result."
            yield Problem(file, message, "Copy the values that it needs to data/inputs/.")


@contextmanager
def _collecting(problems: list[Problem]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems += error.problems


def _identity(table: Table) -> str:
    return f"{table.kind}{table.model_dump_json()}{table.fleets_kept}{table.series_fitted}"
