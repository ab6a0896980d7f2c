"""Which input files go into the HTML book. `_quarto.yml` may say:

input-pages:
  withhold: [data/logbook/*.csv]
  publish: [data/survey-sets.csv]
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from shark_calc.inputs.problems import suggest
from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import Table
from shark_calc.render.book_settings import as_list
from shark_calc.render.errors import SourceError

KEY = "input-pages"
_LISTS = ("withhold", "publish")
# A row for each set or fish may give away a vessel or its grounds.
_RECORDS = {"set_records", "set_lengths", "measured_fish", "specimens"}


@dataclass(frozen=True)
class InputFile:
    """A file, and the tables that are read from it under any spelling of its path.

    `name` shows nothing of the folders outside the project. `choice` is the list that names it.
    A file that another program wrote has its `run`, and no `uses`.
    """

    path: Path
    name: str
    uses: Sequence[tuple[str, Table]]
    choice: str
    spellings: Sequence[str]
    run: RunFiles | None = None

    @property
    def is_shown(self) -> bool:
        holds_records = any(table.kind in _RECORDS for _, table in self.uses)
        is_bulky = bool(self.run and self.run.is_refit)  # There may be a hundred, of 10 MB each.
        return self.choice == "publish" if self.choice else not (holds_records or is_bulky)


def input_files(project: Project, config: Mapping[str, Any]) -> list[InputFile]:
    uses: dict[Path, list[tuple[str, Table]]] = {}
    for table in project.tables:
        for file in table.files:
            uses.setdefault((project.directory / file).resolve(), []).append((file, table))
    spellings = {path: [file for file, _ in named] for path, named in uses.items()}
    runs: dict[Path, RunFiles] = {}
    for run in project.run_files:
        for file in run.files.values():
            runs.setdefault(path := (project.directory / file).resolve(), run)
            spellings.setdefault(path, []).append(file)
    choices = {
        path: choice
        for choice in reversed(_LISTS)  # So that a file in both is withheld.
        for pattern in _patterns(config, choice)
        for path in _matching(pattern, choice, spellings, project.directory)
    }
    return [
        InputFile(
            path,
            _name(files[0], project.directory),
            uses.get(path, []),
            choices.get(path, ""),
            files,
            runs.get(path),
        )
        for path, files in spellings.items()
    ]


def _name(file: str, root: Path) -> str:
    path = Path(os.path.normpath(root / file))
    return path.relative_to(root).as_posix() if path.is_relative_to(root) else path.name


def _patterns(config: Mapping[str, Any], choice: str) -> list[str]:
    # Quarto passes over a key that it does not know, and the files would then be published.
    for key in get_close_matches(KEY, map(str, config.keys() - {KEY}), cutoff=0.85):
        raise SourceError(f"_quarto.yml: write `{KEY}` for `{key}`.")
    given = config.get(KEY) or {}
    if not isinstance(given, dict) or not given.keys() <= {*_LISTS}:
        raise SourceError(
            f"_quarto.yml: `{KEY}` takes only the lists `withhold` and `publish`. "
            f"Write, for example, `{KEY}: {{withhold: [data/logbook.csv]}}`."
        )
    return [*map(str, as_list(given.get(choice)))]


def _matching(
    pattern: str, choice: str, spellings: Mapping[Path, list[str]], root: Path
) -> list[Path]:
    """The files that a path, a folder or a wildcard names. A typo must not publish a file."""
    found = [
        path
        for path, files in spellings.items()
        if path.is_relative_to((root / pattern).resolve())
        or any(fnmatchcase(name, pattern) for file in files for name in (file, _name(file, root)))
    ]
    if not found and pattern != "*":
        remedy = suggest(pattern, [file for files in spellings.values() for file in files])
        raise SourceError(
            f'_quarto.yml, {KEY}.{choice}: "{pattern}" is no input of assessment.yml. {remedy}'
        )
    return found
