"""A record of the last run, by which an unchanged project opens without reading a table."""

import json
from contextlib import suppress
from pathlib import Path

from shark_calc.assessment.cache import RESULTS_FOLDER, Cache, digest
from shark_calc.assessment.code_hash import PACKAGE, library_versions
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.signing import is_signed, sign
from shark_calc.files import file_checksum, open_file, write_atomically
from shark_calc.inputs.project import Project
from shark_calc.inputs.reading.grids import SIZE_LIMIT_BYTES
from shark_calc.inputs.schemas import SCHEMA_FOLDER

RESULTS_FILE = Path(RESULTS_FOLDER, "results.csv")
LEDGER_FILE = Path(RESULTS_FOLDER, "ledger.csv")
DRIFT_FILE = Path(RESULTS_FOLDER, "drift.txt")
_MANIFEST_FILE = Path(RESULTS_FOLDER, "manifest.json")


def sources_hash(project: Project) -> str:
    """Changes with the settings, any table, any schema, the package's code or its libraries."""
    paths = [
        *(project.directory / file for file in project.input_files),
        *sorted(SCHEMA_FOLDER.glob("*.yml")),
        *sorted(PACKAGE.rglob("*.py")),
    ]
    named = f"{project.document.content}{project.input_files}"
    return digest(f"{named}{library_versions()}{[*map(file_hash, paths)]}")


def file_hash(path: Path) -> str | None:
    """None for a file that cannot be an input: reading it as a table will say why."""
    with suppress(OSError):
        if path.stat().st_size <= SIZE_LIMIT_BYTES:
            return file_checksum(path)
    return None


def save_manifest(assessment: Assessment, sources: str) -> None:
    directory = assessment.project.directory
    manifest = {
        "sources": sources,
        "results": file_hash(directory / RESULTS_FILE),
        "jobs": [[*name, key, assessment.inputs[name]] for name, key in assessment.keys.items()],
        "warnings": assessment.warnings,
    }
    signed = {**manifest, "signature": sign(json.dumps(manifest))}
    write_atomically(directory / _MANIFEST_FILE, json.dumps(signed, indent=1))


def current_assessment(project: Project, sources: str) -> Assessment | None:
    """The last run, if nothing has changed since and all that it wrote is whole."""
    with (
        suppress(OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError),
        open_file(project.directory / _MANIFEST_FILE) as stream,
    ):
        manifest = json.load(stream)
        signature = manifest.pop("signature")
        keys = {Needs(analysis, scenario): key for analysis, scenario, key, _ in manifest["jobs"]}
        if (
            is_signed(json.dumps(manifest), signature)
            and manifest["sources"] == sources
            and manifest["results"] == file_hash(project.directory / RESULTS_FILE)
            and all(map(Cache.of(project.directory).checksum, keys.values()))
        ):
            inputs = {name: job[-1] for name, job in zip(keys, manifest["jobs"], strict=True)}
            return Assessment(project, keys, inputs, manifest["warnings"])
    return None
