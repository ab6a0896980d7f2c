"""Finding and loading the pandera schemas in `schemas/`."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the schemas inside the package; a checkout has them beside it.
SCHEMA_FOLDER = next(
    folder for folder in (_PACKAGE / "schemas", _PACKAGE.parent / "schemas") if folder.is_dir()
)


def run_kind(name: str) -> str:
    """The schema of a table that is read from another program's files."""
    return f"run_{name}"


def schema_text(kind: str) -> dict[str, Any]:
    """A schema as it is written, for those who describe it and need not load pandera."""
    return yaml.safe_load((SCHEMA_FOLDER / f"{kind}.yml").read_bytes())


@cache
def load_schema(kind: str) -> "DataFrameSchema":
    from pandera.pandas import DataFrameSchema

    return DataFrameSchema.from_yaml(SCHEMA_FOLDER / f"{kind}.yml")
