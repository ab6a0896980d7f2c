"""Finished jobs on disk, named by a hash of all that decides them."""

import hashlib
import json
import os
import pickle
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from shark_calc.assessment.code_hash import code_hash
from shark_calc.assessment.jobs import Job, Needs, substitute
from shark_calc.assessment.signing import is_signed, sign
from shark_calc.errors import SharkCalcError
from shark_calc.files import is_abandoned_draft, open_file, write_atomically
from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import Table, nested

if TYPE_CHECKING:
    import pandas as pd

    from shark_calc.assessment.output import Output

RESULTS_FOLDER = "_results"
_HASH_LENGTH = 64
_KEY_LENGTH = 24  # Windows allows a path 260 characters in all.
_ENTRY_NAME = re.compile(f"[0-9a-f]{{{_KEY_LENGTH},{_HASH_LENGTH}}}")


def digest(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def cache_key(text: str) -> str:
    return digest(text)[:_KEY_LENGTH]


@dataclass(frozen=True)
class Cache:
    """An entry is a signature, a checksum and a pickle. One that fails either counts as absent.

    An entry that only the `lender` has is copied, so that each cache can be pruned by itself.
    """

    folder: Path
    is_shared: bool = False
    lender: "Cache | None" = None

    @classmethod
    def of(cls, directory: Path, part: str = "") -> "Cache":
        """The cache of a project's analyses, or that of a `part`, such as its grid."""
        if shared := os.environ.get("SHARK_CALC_CACHE"):
            return cls(Path(shared), is_shared=True)
        main = cls(directory / RESULTS_FOLDER / "cache")
        return cls(main.folder / part, lender=main) if part else main

    def checksum(self, key: str) -> str | None:
        """The hash of the stored output, if it is whole."""
        return self._entry(key)[0]

    def load(self, key: str) -> "Output | None":
        checksum, payload = self._entry(key)
        return pickle.loads(payload) if checksum else None

    def require(self, key: str, name: Needs) -> "Output":
        """An output that was here a moment ago."""
        if (output := self.load(key)) is None:
            raise SharkCalcError(f"The stored result of {name} is gone. Run the command again.")
        return output

    def store(self, key: str, payload: bytes) -> str:
        checksum = digest(payload)
        write_atomically(self.folder / key, (sign(key + checksum) + checksum).encode() + payload)
        return checksum

    def keep_only(self, keys: Collection[str]) -> None:
        """Remove all else, unless the cache is shared and other projects may need it."""
        if self.is_shared:
            return
        for path in self.folder.glob("*"):
            with suppress(OSError):
                if is_abandoned_draft(path) or (
                    _ENTRY_NAME.fullmatch(path.name) and path.name not in keys
                ):
                    path.unlink()

    def _entry(self, key: str) -> tuple[str | None, bytes]:
        with suppress(OSError, UnicodeError), open_file(self.folder / key) as stream:
            signature, checksum = (stream.read(_HASH_LENGTH).decode() for _ in range(2))
            payload = stream.read() if is_signed(key + checksum, signature) else None
            if payload is not None and digest(payload) == checksum:
                return checksum, payload
        found, payload = self.lender._entry(key) if self.lender else (None, b"")
        return found and self.store(key, payload), payload


@dataclass(frozen=True)
class MemoryCache(Cache):
    """Reads what a project's cache has, and keeps new entries in memory alone."""

    entries: dict[str, tuple[str, bytes]] = field(default_factory=dict)

    def store(self, key: str, payload: bytes) -> str:
        self.entries[key] = digest(payload), payload
        return self.entries[key][0]

    def _entry(self, key: str) -> tuple[str | None, bytes]:
        return self.entries.get(key) or super()._entry(key)


def job_code(job: Job) -> str:
    """A hash of the job's function and of the settings classes whose methods it may call."""
    return code_hash({job.module, *(type(part).__module__ for part in nested(job.arguments))})


def job_frame(project: Project, table: Table) -> "pd.DataFrame":
    """A table as a job gets it. Only sets keep their lines, for the note on those left out."""
    rows = project.read(table)
    return rows if table.kind == "set_records" else rows.reset_index(drop=True)


def job_key(job: Job, project: Project, upstream: Mapping[Needs, str]) -> str:
    """`upstream` identifies each needed job's output, so an unchanged one stops a rerun there."""
    arguments = substitute(
        job.arguments, lambda table: digest(job_frame(project, table).to_csv()), upstream.get
    )
    return cache_key(json.dumps([job.function, job_code(job), arguments], default=_plain))


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        # A fit says which of its settings were stated, and which are defaults.
        return [type(value).__qualname__, dict(value), sorted(value.model_fields_set)]
    if isinstance(value, RunFiles):
        return [value.program, value.files, value.checksums, value.is_refit]
    if is_dataclass(value) and not isinstance(value, type):
        return [type(value).__qualname__, asdict(value)]
    raise TypeError(f"A job's argument cannot be hashed: {value!r}")
