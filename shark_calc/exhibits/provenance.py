"""What a report was built from: its files, software and schemas, and the cautions they raised."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import PurePath
from typing import Any

from shark_calc.assessment.manifest import file_hash
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table
from shark_calc.inputs.document import FILE
from shark_calc.inputs.schemas import schema_text

_HASH_DIGITS = 12
_LIBRARIES = ("shark-calc", "numpy", "scipy", "pandas", "statsmodels", "jax", "blackjax")
_TYPES = {"int64": "whole number", "float64": "number", "str": "text"}


def files_table(report: Report) -> TableExhibit:
    project = report.project
    sources = {FILE: "The settings"}
    for table in project.tables:
        sources[table.file] = table.source
        if table.cv_file:
            sources[table.cv_file] = f"The CVs that came with {PurePath(table.file).name}"
    for run in project.run_files:
        sources |= dict.fromkeys(run.files.values(), run.source)
    return build_table(
        {
            "File": file.removeprefix("data/inputs/"),
            "Source": source,
            "SHA-256": (file_hash(project.directory / file) or "")[:_HASH_DIGITS],
        }
        for file, source in sources.items()
    )


def versions_table(report: Report) -> TableExhibit:
    values = {"Seed": str(report.project.seed), "Python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            values[name] = version(name)
    return build_table({"Item": item, "Value": value} for item, value in values.items())


def dictionary_table(report: Report, also: Sequence[str] = ()) -> TableExhibit:
    """The schemas of the project's tables, and of the kinds in `also`."""
    kinds = dict.fromkeys([*(table.kind for table in report.project.tables), *also])
    if not kinds:
        return unavailable_table("The project has no input table.")
    rows = [
        {
            "Table": schema["title"],
            "Column": name,
            "Type": column_type(column),
            "Meaning": column["description"],
        }
        for schema in map(schema_text, kinds)
        for name, column in schema["columns"].items()
    ]
    return build_table(rows, group="Table")


def column_type(column: dict[str, Any]) -> str:
    kind = _TYPES.get(column.get("dtype", "str"), column.get("dtype"))
    return f"{kind}{'' if column.get('required', True) else ', optional'}"


def cautions_table(report: Report) -> TableExhibit:
    rows = [
        {"Where": place.removesuffix("/base").replace("_", " "), "Caution": caution}
        for place, _, caution in (text.partition(": ") for text in report.assessment.warnings)
    ]
    return build_table(rows or [{"Where": "–", "Caution": "None was raised."}])
