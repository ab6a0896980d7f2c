"""The `imported` section: runs of Stock Synthesis, JABBA, SPiCT or any other program."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, model_validator

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.programs.run_files import MAIN, PROGRAMS, RunFiles
from shark_calc.inputs.programs.ss3.folders import (
    FOLDER_OF_RUNS,
    composition_kinds,
    find_run,
    run_folders,
    why_no_run,
)
from shark_calc.inputs.programs.trajectory import trajectory_problems
from shark_calc.inputs.settings import BASE, Kind, ModelScenarios, Scenario, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

Place = Annotated[str, Field(min_length=1)]
TABLE = "table"
_ORIGINS = (*PROGRAMS, TABLE)
_ONLY_FOR = {
    "ss3": ("use_mcmc", "retrospectives", "jitters", "profiles"),
    TABLE: ("program", "stock_size", "fishing", "proxy"),
}
_REFITS = ("retrospectives", "jitters", "profiles")
_OWN = (*_ORIGINS, "source", *_REFITS)


class ImportedRun(Scenario):
    ss3: Place | None = Field(None, description="The folder of a finished Stock Synthesis run.")
    jabba: Place | None = Field(None, description="A saved JABBA fit, as .rdata or .rds.")
    spict: Place | None = Field(None, description="A saved SPiCT fit, as .rds or .rdata.")
    table: Annotated[Table | None, Kind("trajectory")] = Field(
        None, description="A run of any other program. Give just one of these four keys."
    )
    source: str = Field("", description="Who made the run, and when. The report prints it.")
    unit: Place | None = Field(
        None, description="Of catch and biomass. By default t for `ss3`, and else the stock's."
    )
    spawning_unit: Place | None = Field(
        None, description='Of spawning output that is not a weight, such as "thousand pups".'
    )
    use_mcmc: bool = Field(True, description="`ss3`: lead with the posterior, if there is one.")
    retrospectives: Place | None = Field(None, description="`ss3`: a folder of its peels.")
    jitters: Place | None = Field(None, description="`ss3`: a folder of its jittered runs.")
    profiles: list[Place] = Field([], description="`ss3`: a folder for each likelihood profile.")
    program: Place = Field("Other program", description="`table`: the program's name.")
    stock_size: Place = Field("stock size", description="`table`: what `stock_ratio` compares.")
    fishing: Place = Field("fishing mortality", description="`table`: what `f_ratio` compares.")
    proxy: str = Field(
        "", description='`table`: what stands in for MSY, such as "40% of unfished biomass".'
    )

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if len(given := [key for key in _ORIGINS if getattr(self, key)]) != 1:
            fault = f"has {' and '.join(given)}" if given else "names no files"
            raise ValueError(f"this run {fault}. Give it just one of {', '.join(_ORIGINS)}.")
        for origin, keys in _ONLY_FOR.items():
            if origin != given[0] and (stray := sorted(self.model_fields_set & {*keys})):
                raise ValueError(f'"{stray[0]}" is only for a run with "{origin}". Remove it.')
        return self

    @property
    def origin(self) -> str:
        """The key that names its files."""
        return next(key for key in _ORIGINS if getattr(self, key))

    @property
    def program_name(self) -> str:
        return PROGRAMS.get(self.origin, self.program)

    @property
    def meaning(self) -> dict[str, str]:
        return {"stock_size": self.stock_size, "fishing": self.fishing, "proxy": self.proxy}

    @property
    def refit_folders(self) -> list[tuple[str, str]]:
        """Each with its key."""
        named = [("retrospectives", self.retrospectives), ("jitters", self.jitters)]
        named += [("profiles", folder) for folder in self.profiles]
        return [(key, folder) for key, folder in named if folder]

    def files(self, directory: Path) -> RunFiles | None:
        """None for a table, which is read as any other is."""
        source = self.source or f"A run of {self.program_name}"
        if self.ss3:
            return find_run(directory, self.ss3, source)
        file = self.jabba or self.spict
        return RunFiles(self.origin, directory, {MAIN: file}, source) if file else None

    def refits(self, directory: Path, folder: str | None) -> list[RunFiles]:
        places = run_folders(directory, folder) if folder else []
        return [find_run(directory, place, f"Refits of “{self.label}”", True) for place in places]


class Settings(ModelScenarios[ImportedRun]):
    """A scenario with files of its own takes the other keys only from a base of its program."""

    @model_validator(mode="before")
    @classmethod
    def _keep_files_apart(cls, written: Any) -> Any:
        changes = written.get("scenarios") if isinstance(written, dict) else None
        if not isinstance(changes, dict) or not isinstance(written.get(BASE), dict):
            return written
        runs = {BASE: written[BASE]}
        for name, change in changes.items():
            if isinstance(change, dict) and (origin := _origin(change)):
                parent = runs.get(str(change.get("extends", BASE)))
                is_alike = isinstance(parent, dict) and _origin(parent) == origin
                dropped = _OWN if is_alike else ImportedRun.model_fields.keys() - {"label"}
                change = dict.fromkeys(dropped) | change
            elif isinstance(change, dict):  # The same files, read another way.
                change = dict.fromkeys(_REFITS) | change
            runs[str(name)] = change
        return {**written, "scenarios": {name: runs[str(name)] for name in changes}}

    @property
    def leading_runs(self) -> list[str]:
        """The first run of each program, and any other that has refits."""
        first = {run.program_name: name for name, run in reversed(self.runs.items())}
        return [n for n, run in self.runs.items() if n in first.values() or run.refit_folders]

    def first_of(self, origin: str) -> str | None:
        """The name of the first run that is read from "ss3", "jabba", "spict" or a "table"."""
        return next((name for name, run in self.runs.items() if run.origin == origin), None)

    def contents(self, directory: Path) -> Iterator[str]:
        """Names for what there is to show, on which a chapter's blocks may depend."""
        runs = self.runs.values()
        yield from (f"imported_{run.origin}" for run in runs)
        yield from ["imported_runs"] if self.scenarios else []
        yield from ["imported_jitters"] if any(run.jitters for run in runs) else []
        if (name := self.first_of("ss3")) and (files := self.runs[name].files(directory)):
            yield from (f"imported_{kind}" for kind in composition_kinds(files))

    def run_files(self, directory: Path) -> Iterator[RunFiles]:
        for run in self.runs.values():
            yield from filter(None, [run.files(directory)])
            for _, folder in run.refit_folders:
                yield from run.refits(directory, folder)

    def check(self, project: "Project") -> Iterable[Problem]:
        for name, run in self.runs.items():
            place = f"imported.{name if name == BASE else f'scenarios.{name}'}"
            if run.ss3 and (fault := why_no_run(project.directory, run.ss3)):
                yield project.problem(f"{place}.ss3", f'"{run.ss3}": {fault[0]}', fault[1])
            if run.table:
                yield from trajectory_problems(project.read(run.table), run.table.file)
            for key, folder in run.refit_folders:
                if not run_folders(project.directory, folder):
                    message = f'"{folder}" holds no runs.'
                    yield project.problem(f"{place}.{key}", message, FOLDER_OF_RUNS)
            if (run.retrospectives or run.jitters) and not _is_diagnosed(project, name):
                message = "its peels and jitters would be passed over."
                remedy = f'Add the section "diagnostics", with imported/{name} among any "runs".'
                yield project.problem(place, message, remedy)


def _origin(written: dict[str, Any]) -> str | None:
    return next((key for key in _ORIGINS if written.get(key)), None)


def _is_diagnosed(project: "Project", name: str) -> bool:
    diagnostics: Any = project.sections.get("diagnostics")
    return diagnostics is not None and f"imported/{name}" in diagnostics.chosen(project)
