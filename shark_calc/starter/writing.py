"""Putting a new project in place, without replacing anything."""

from collections.abc import Mapping
from pathlib import Path

from shark_calc.files import write_atomically
from shark_calc.inputs.document import FILE
from shark_calc.inputs.problems import InputError, Problem

_REMEDY = "`new` never overwrites. Name another folder, or move this out of the way."


def refuse_a_project(directory: Path) -> None:
    if directory.is_file() or (directory / FILE).exists():
        place = directory if directory.is_file() else directory / FILE
        raise InputError([Problem(str(place), "it exists already.", _REMEDY)])


def write_project(directory: Path, files: Mapping[str, bytes]) -> None:
    """The settings come last, so that an interrupted `new` can simply be run again."""
    refuse_a_project(directory)
    targets = {directory / name: files[name] for name in sorted(files, key=lambda n: n == FILE)}
    present = [path for path in targets if path.is_symlink() or path.exists()]
    if clashes := [p for p in present if not p.is_file() or p.read_bytes() != targets[p]]:
        raise InputError(Problem(str(path), "it exists already.", _REMEDY) for path in clashes)
    for path, content in targets.items():
        if path not in present:
            write_atomically(path, content)
