"""A record of the last run, by which an unchanged project opens without reading a table."""

import json
from contextlib import suppress
from pathlib import Path

from shark_calc.assessment.cache import RESULTS_FOLDER, Cache, digest
from shark_calc.assessment.code_hash import PACKAGE, library_versions
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.jobs import Needs
from shark_calc.files import write_atomically
from shark_calc.inputs.project import Project
from shark_calc.inputs.schemas import SCHEMA_FOLDER

RESULTS_FILE = Path(RESULTS_FOLDER, "results.csv")
_MANIFEST_FILE = Path(RESULTS_FOLDER, "manifest.json")


def sources_hash(project: Project) -> str:
    """Changes with the settings, any table, any schema, the package's code or its libraries."""
    paths = [
        *(project.directory / file for table in project.tables for file in table.files),
        *sorted(SCHEMA_FOLDER.glob("*.yml")),
        *sorted(PACKAGE.rglob("*.py")),
    ]
    return digest(f"{project.document.content}{library_versions()}{[*map(file_hash, paths)]}")


def file_hash(path: Path) -> str | None:
    try:
        return digest(path.read_bytes())
    except OSError:
        return None


def save_manifest(assessment: Assessment, sources: str) -> None:
    directory = assessment.project.directory
    manifest = {
        "sources": sources,
        "results": file_hash(directory / RESULTS_FILE),
        "jobs": [[*name, key, assessment.inputs[name]] for name, key in assessment.keys.items()],
        "warnings": assessment.warnings,
    }
    write_atomically(directory / _MANIFEST_FILE, json.dumps(manifest, indent=1))


def current_assessment(project: Project, sources: str) -> Assessment | None:
    """The last run, if nothing has changed since and all that it wrote is whole."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        manifest = json.loads((project.directory / _MANIFEST_FILE).read_bytes())
        keys = {Needs(analysis, scenario): key for analysis, scenario, key, _ in manifest["jobs"]}
        if (
            manifest["sources"] == sources
            and manifest["results"] == file_hash(project.directory / RESULTS_FILE)
            and all(map(Cache.of(project.directory).checksum, keys.values()))
        ):
            inputs = {name: job[-1] for name, job in zip(keys, manifest["jobs"], strict=True)}
            return Assessment(project, keys, inputs, manifest["warnings"])
    return None
