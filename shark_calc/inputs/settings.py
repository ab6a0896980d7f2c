"""The building blocks of `assessment.yml`: sections, tables and scenarios."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler, model_validator
from pydantic_core import CoreSchema, core_schema

from shark_calc.inputs.problems import Problem, suggest

if TYPE_CHECKING:
    from shark_calc.inputs.programs.run_files import RunFiles
    from shark_calc.inputs.project import Project
    from shark_calc.inputs.reading.layout import Sheet

BASE = "base"
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]*$")]


class Section(BaseModel):
    """A group of settings: immutable, and with no key that it does not know."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    def check(self, project: "Project") -> Iterable[Problem]:
        """Problems that only show against the tables or other sections.

        Called on top-level sections, once every section and table is valid by itself.
        """
        return ()

    def run_files(self, directory: Path) -> Iterable["RunFiles"]:
        """The files of other programs' runs that a top-level section names."""
        return ()


class Table(Section):
    """An input table. A field declares its schema as `Annotated[Table, Kind("catch")]`."""

    file: str = Field(min_length=1, description="Path from the project's folder.")
    source: str = Field(min_length=1, description="Where the numbers come from.")
    sheet: str | None = Field(None, description="A workbook's sheet, if several could be meant.")
    encoding: str | None = Field(None, description="The code page, if not Unicode or Windows-1252.")
    decimal: Literal[".", ","] | None = Field(
        None, description="The decimal mark, if the table's own numbers leave it in doubt."
    )
    hash_is_data: bool = Field(
        False, description='Read a row of values that begins with "#", as a tag\'s number may.'
    )
    columns: dict[str, str] = Field(
        {}, description="For a column of the schema, the header that it has in this file."
    )
    only: list[str] | None = Field(
        None, min_length=1, description="Catch and indices: the fleets or series to read."
    )
    cv_file: str | None = Field(None, description="Indices: a file of their CVs, joined on year.")
    _kind: str = ""
    _fleets_kept: tuple[str, ...] = ()
    _series_fitted: tuple[str, ...] = ()
    _held: Mapping[str, "Sheet"] | None = None

    @property
    def kind(self) -> str:
        """The name of the table's schema in `schemas/`."""
        return self._kind

    @property
    def files(self) -> tuple[str, ...]:
        """Every file that the table is read from."""
        return (self.file, self.cv_file) if self.cv_file else (self.file,)

    @property
    def fleets_kept(self) -> tuple[str, ...]:
        """The fleets that a catch series adds up, if it names them. Only these are judged."""
        return self._fleets_kept

    def keep_fleets(self, fleets: Iterable[str]) -> None:
        self._fleets_kept = tuple(fleets)

    @property
    def series_fitted(self) -> tuple[str, ...]:
        """The indices that the models fit, if every run names them. No other is refused."""
        return self._series_fitted

    def fit_series(self, series: Iterable[str]) -> None:
        self._series_fitted = tuple(series)

    def hold(self, sheets: Mapping[str, "Sheet"]) -> None:
        """Read these cells in place of the files that they are named for."""
        self._held = sheets

    def held(self, file: str) -> "Sheet | None":
        return self._held[file] if self._held else None

    def of_kind(self, kind: str) -> Self:
        table = self.model_copy()
        table._kind = kind
        return table


@dataclass(frozen=True)
class Kind:
    """Ties a `Table` field to `schemas/<name>.yml`."""

    name: str

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_after_validator_function(
            lambda table: table and table.of_kind(self.name), handler(source)
        )


class Scenario(Section):
    """One run of a model."""

    label: str = Field("Base case", description="The run's name in tables and figures.")


ScenarioT = TypeVar("ScenarioT", bound=Scenario)


class Scenarios(Section, Generic[ScenarioT]):
    """A base run, and other runs written as changes to it or, with `extends`, to an earlier one."""

    base: ScenarioT = Field(description="The run that the report leads with.")
    scenarios: dict[Name, ScenarioT] = Field({}, description="Other runs, as changes to the base.")

    @model_validator(mode="before")
    @classmethod
    def _apply_changes(cls, written: Any) -> Any:
        if not isinstance(written, dict):
            return written
        base, changes = written.get(BASE) or {}, written.get("scenarios") or {}
        if not isinstance(base, dict) or not isinstance(changes, dict):
            return written
        runs = {BASE: base}
        for name, change in changes.items():
            if name == BASE:
                raise ValueError(f'a scenario is named "{BASE}". Give it another name.')
            if not isinstance(change, dict):
                raise ValueError(f'scenario "{name}" changes nothing. Write its changes as keys.')
            change = {"label": str(name).replace("_", " ").capitalize(), **change}
            parent = str(change.pop("extends", BASE))
            if parent not in runs:
                raise ValueError(
                    f'scenario "{name}" extends "{parent}", which is not defined above it. '
                    + suggest(parent, runs)
                )
            runs[str(name)] = merge(runs[parent], change)
        return {**written, BASE: runs.pop(BASE), "scenarios": runs}

    @property
    def runs(self) -> dict[str, ScenarioT]:
        """Every run by name, the base first."""
        return {BASE: self.base, **self.scenarios}


class ModelScenarios(Scenarios[ScenarioT], Generic[ScenarioT]):
    """The runs of a stock assessment model, which status, advice and diagnostics can review."""

    @property
    def leading_runs(self) -> list[str]:
        """Those that are reviewed unless the settings choose others."""
        return [BASE]


def merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Apply `changes` key by key. `null` drops a key; a prior with a `distribution` is new."""
    merged = dict(base)
    for key, change in changes.items():
        current = merged.get(key)
        if change is None:
            merged.pop(key, None)
        elif (
            isinstance(change, dict) and isinstance(current, dict) and "distribution" not in change
        ):
            merged[key] = merge(current, change)
        else:
            merged[key] = change
    return merged


_PLAIN = {str, int, float, bool, type(None)}


def nested(value: Any) -> Iterator[Any]:
    """`value` and all that it holds, through sections, mappings and sequences."""
    waiting = [value]
    while waiting:
        yield (part := waiting.pop())
        if type(part) in _PLAIN:  # Most parts, and far quicker to ask than the rest.
            continue
        if isinstance(part, BaseModel):
            waiting += [child for _, child in part][::-1]
        elif isinstance(part, Mapping):
            waiting += [*part.values()][::-1]
        elif isinstance(part, list | tuple):
            waiting += part[::-1]
