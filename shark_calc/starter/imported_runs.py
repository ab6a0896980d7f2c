"""The runs of other programs that `shark-calc new` is given: their files, and their settings."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from shark_calc.inputs.problems import InputError, Problem, Warn
from shark_calc.inputs.programs.run_files import MAIN, PROGRAMS
from shark_calc.inputs.programs.ss3.folders import (
    FOLDER_OF_RUNS,
    REPORT,
    find_run,
    run_folders,
    why_no_run,
)
from shark_calc.inputs.settings import BASE
from shark_calc.starter.request import ImportRequest, Request

_INPUTS = PurePosixPath("data/inputs")
_USUAL_PEELS = "retrospectives"  # Where r4ss puts them.


@dataclass
class ImportedRuns:
    """`settings` are by run, the base first. `origins` has the file behind each one copied."""

    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    origins: dict[str, Path] = field(default_factory=dict)

    def add(self, name: str, settings: Mapping[str, Any]) -> None:
        self.settings[name] = {key: value for key, value in settings.items() if value}

    def new_name(self, wanted: str) -> str:
        """A valid name for a scenario, which no other has."""
        if not self.settings:
            return BASE
        stem = re.sub(r"[^A-Za-z0-9_.-]+", "_", wanted).strip("_.-") or "run"
        taken = {name.casefold() for name in self.settings}
        names = (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3)))
        return next(name for name in names if name.casefold() not in taken)

    def copy_ss3(self, folder: Path, place: PurePosixPath, is_refit: bool = False) -> str:
        """Only the files that are read. A numbered report keeps its name."""
        if fault := why_no_run(Path(), folder.as_posix()):
            raise InputError([Problem(str(folder), *fault)])
        files = find_run(Path(), folder.as_posix(), is_refit=is_refit).files
        for role, file in files.items():
            name = REPORT if role == MAIN and not is_refit else Path(file).name
            self.origins[str(place / name)] = Path(file)
        return str(place)

    def copy_refits(self, folder: Path | None, place: PurePosixPath) -> str | None:
        for run in _runs_in(folder) if folder else ():
            self.copy_ss3(run, place / run.name if run.is_dir() else place, is_refit=True)
        return str(place) if folder else None


def gather_runs(whole: Request, warn: Warn) -> ImportedRuns:
    runs, request, unit = ImportedRuns(), whole.imports, whole.unit
    if request.ss3:
        _add_ss3(runs, request, request.ss3, warn)
    for folder in (run for path in request.sensitivities for run in _sensitivities(path)):
        if request.ss3 and _report_of(folder) == _report_of(request.ss3):  # The base is among them.
            continue
        given = folder.resolve().name if folder.is_dir() else folder.stem
        name, label = runs.new_name(given), given[0].upper() + given[1:].replace("_", " ")
        place = runs.copy_ss3(folder, _INPUTS / "ss3" / name)
        runs.add(name, {"label": label, "ss3": place, "source": _source(folder)})
    for key, file in (
        ("jabba", request.jabba),
        ("spict", request.spict),
        ("table", request.trajectory),
    ):
        if file:
            runs.origins[place := str(_INPUTS / key / file.name)] = file
            name, source = runs.new_name(key), _source(file)
            named = {} if name == BASE else {"label": PROGRAMS.get(key, file.stem)}
            own: dict[str, Any] = {key: place, "source": source}
            if key == "table":
                reading = {"decimal": whole.decimal, "encoding": whole.encoding}
                table = {"file": place, "source": source} | {k: x for k, x in reading.items() if x}
                own = {key: table, "spawning_unit": request.spawning_unit}
            runs.add(name, {**named, **own})
    if request.ss3 and unit and unit != "t":
        warn(f'Stock Synthesis is taken to work in t, not {unit}. See imported.base, key "unit".')
    return runs


def _add_ss3(runs: ImportedRuns, request: ImportRequest, folder: Path, warn: Warn) -> None:
    if folder.is_file() and folder.name.casefold() == REPORT.casefold():
        folder = folder.parent
    place, peels = _INPUTS / "ss3" / BASE, request.retrospectives
    if peels is None and run_folders(folder, _USUAL_PEELS):
        peels = folder / _USUAL_PEELS
    profiles = enumerate(request.profiles, start=1)
    settings = {
        "ss3": runs.copy_ss3(folder, place),
        "source": _source(folder),
        "spawning_unit": request.spawning_unit,
        "retrospectives": runs.copy_refits(peels, place / "retrospectives"),
        "jitters": runs.copy_refits(request.jitters, place / "jitters"),
        "profiles": [runs.copy_refits(path, place / f"profile-{n}") for n, path in profiles],
    }
    runs.add(BASE, settings)
    given = (peels, request.jitters, *request.profiles, *request.sensitivities)
    taken = {path.resolve() for path in given if path}
    others = [
        path.name
        for path in (sorted(folder.iterdir()) if folder.is_dir() else ())
        if path.resolve() not in taken and (run_folders(path, ".") or not why_no_run(path, "."))
        if path.is_dir()
    ]
    if others:
        warn(
            f"{folder} also holds runs in {', '.join(others)}, which are not taken. To take them, "
            "pass --sensitivities, --retrospectives, --jitters or --profile."
        )


def _report_of(folder: Path) -> Path:
    return Path(find_run(Path(), folder.as_posix()).main).resolve()


def _sensitivities(folder: Path) -> Iterator[Path]:
    """One run, or a folder of them."""
    yield from [folder] if why_no_run(folder, ".") is None else _runs_in(folder)


def _runs_in(folder: Path) -> list[Path]:
    if not (found := run_folders(Path(), folder.as_posix())):
        message = "it holds no runs." if folder.is_dir() else "there is no such folder."
        raise InputError([Problem(str(folder), message, FOLDER_OF_RUNS)])
    return [*map(Path, found)]


def _source(path: Path) -> str:
    return f"{path.resolve().name}, as supplied"
