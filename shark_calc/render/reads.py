"""A record of what a chapter's cells read, and whether all of that is still as it was.

A key is a way of reading and what was read, such as `file data/survey.csv`. Paths start at the
project's root. The value is the state in which it was found.
"""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from shark_calc.errors import SharkCalcError
from shark_calc.render import file_states

Reads = dict[str, str]
UNTRACEABLE = "untraceable"
"""The way of reading whose state cannot be known, as through another program."""


def _other_project(folder: Path) -> str:
    from shark_calc.render.fingerprint import project_fingerprint

    if file_states.kind(folder / "assessment.yml") != file_states.FILE:
        return file_states.ABSENT
    try:
        return project_fingerprint(folder)
    except SharkCalcError:
        return "invalid"


_STATES: dict[str, Callable[[Path], str]] = {
    "file": file_states.content,
    "exists": file_states.kind,
    "listing": file_states.listing,
    "link": file_states.link_target,
    "project": _other_project,
    # Code that spells out an absolute path reads the same file from a copy of the project.
    "location": lambda folder: file_states.text_hash(str(folder)),
}


def current_state(root: Path, key: str) -> str:
    way, _, name = key.partition(" ")
    if way == "undrawn":
        from shark_calc.exhibits.fonts import fallback_fonts

        return fallback_fonts(name).missing
    return _STATES[way](root / name) if way in _STATES else ""


def changed(root: Path, reads: Mapping[str, str]) -> list[str]:
    """The names of what is no longer as it was read."""
    keys = (key for key, state in reads.items() if current_state(root, key) != state)
    return [key.partition(" ")[2] for key in keys]


def untraceable(reads: Mapping[str, str]) -> list[str]:
    """Each reason why the record is not complete."""
    return [key.partition(" ")[2] for key in reads if key.startswith(UNTRACEABLE)]


def are_own_modules(reads: Mapping[str, str]) -> bool:
    """Whether nothing was read but the project's Python, which each chapter imports afresh."""
    return all(re.fullmatch(r"(file|exists) (?!\.\./).*\.py", key) for key in reads)


def still_hold(root: Path, reads: Mapping[str, str]) -> bool:
    """Whether the same code would certainly read the same things again."""
    return not untraceable(reads) and not changed(root, reads)


def as_reads(stored: Any) -> Reads:
    """A record from JSON, which may be damaged."""
    return {str(key): str(state) for key, state in dict(stored).items()}
