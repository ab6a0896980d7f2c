"""The fingerprint of a project: all that its analyses and its ledger are made from.

It hashes sources and never results, so that it agrees between machines and folders. What a
chapter reads besides is recorded as it runs (see `reads`).
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.example import EXAMPLE_CODE, PACKED_EXAMPLE
from shark_calc.inputs.document import FILE
from shark_calc.inputs.project import Project, open_settings, validate_project
from shark_calc.inputs.reading.grids import SIZE_LIMIT_BYTES
from shark_calc.inputs.schemas import SCHEMA_FOLDER
from shark_calc.render.file_states import content, is_stray_file

PACKED_EXTENSION = PACKAGE / "render" / "quarto_extension"
"""Where a wheel carries the Quarto extension. A checkout has it outside the package."""


def digest(*values: Any) -> str:
    """A hash of JSON-like values."""
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()


def files_digest(base: Path, paths: Iterable[Path]) -> str:
    """A hash of files' names and contents, whatever their line ends."""
    return digest(
        {
            path.relative_to(base).as_posix(): content(path)
            for path in paths
            if not (path.name.startswith(".") or is_stray_file(path.name))
        }
    )


def input_files(project: Project) -> list[str]:
    """The settings and every table's files, from the project's root."""
    files = (*project.input_files, *(table.file for table in project.published_tables))
    return sorted({FILE, *(Path(file).as_posix() for file in files)})


def _is_not_packed(path: Path) -> bool:
    """Whether a checkout has this file in the package too."""
    return {PACKED_EXTENSION, PACKED_EXAMPLE}.isdisjoint(path.parents)


def project_fingerprint(root: Path, project: Project | None = None) -> str:
    """Changes with the settings, the tables, the schemas and the package."""
    paths = {name: root / name for name in input_files(project or open_settings(root))}
    if any(p.is_file() and p.stat().st_size > SIZE_LIMIT_BYTES for p in paths.values()):
        validate_project(root)  # Refuses that table before any time is spent on hashing it.
    return digest(
        {name: content(path) for name, path in paths.items()},
        files_digest(PACKAGE, filter(_is_not_packed, PACKAGE.rglob("*.py"))),
        files_digest(EXAMPLE_CODE, EXAMPLE_CODE.glob("*.py")),  # See `released.dusky_imports`.
        files_digest(SCHEMA_FOLDER, SCHEMA_FOLDER.glob("*.yml")),
    )
