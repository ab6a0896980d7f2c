"""Fingerprints of what a chapter's numbers depend on.

Quarto's own freeze looks at the `.qmd` alone. These cover data, settings and code as well. They
hash sources and never results, so that they agree between machines and folders.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.inputs.schemas import SCHEMA_FOLDER


def digest(*values: Any) -> str:
    """A hash of JSON-like values."""
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()


def files_digest(base: Path, paths: Iterable[Path]) -> str:
    """A hash of files' names and contents, whatever their line ends."""
    return digest(
        {
            path.relative_to(base).as_posix(): hashlib.sha256(
                path.read_bytes().replace(b"\r\n", b"\n")
            ).hexdigest()
            for path in paths
            # Hidden files and "~$" files are the file manager's and Excel's.
            if path.is_file() and not path.name.startswith((".", "~$"))
        }
    )


def _named_files(root: Path, settings: Any) -> Iterator[Path]:
    """Files that the settings name, wherever they are."""
    if isinstance(settings, dict | list):
        for value in settings.values() if isinstance(settings, dict) else settings:
            yield from _named_files(root, value)
    if isinstance(settings, dict) and isinstance(settings.get("file"), str):
        yield root / settings["file"]


def project_fingerprint(root: Path) -> str:
    """Changes with the data, `assessment.yml`, the schemas, and any Python that a cell may call."""
    settings = root / "assessment.yml"
    named: list[Path] = []
    with suppress(OSError, ValueError, yaml.YAMLError):  # `validate` reports these properly
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        named += _named_files(root, yaml.load(settings.read_bytes(), loader))
    data = [p for p in root.glob("data/**/*") if not p.match("data/baseline*.csv")]
    return digest(
        files_digest(root, [settings, *data, *root.glob("*.py"), *root.glob("chapters/**/*.py")]),
        [files_digest(path.parent, [path]) for path in named],
        files_digest(PACKAGE, PACKAGE.rglob("*.py")),
        files_digest(SCHEMA_FOLDER, SCHEMA_FOLDER.glob("*.yml")),
    )
