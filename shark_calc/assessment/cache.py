"""Finished jobs on disk, named by a hash of all that decides them."""

import hashlib
import json
import os
import pickle
from collections.abc import Mapping
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from shark_calc.assessment.code_hash import code_hash
from shark_calc.assessment.jobs import Job, Needs, substitute
from shark_calc.files import write_atomically
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import nested

if TYPE_CHECKING:
    from shark_calc.assessment.output import Output

RESULTS_FOLDER = "_results"
_CHECKSUM_LENGTH = 64


def digest(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


@dataclass(frozen=True)
class Cache:
    """An entry is a checksum and a pickle. One that fails its checksum counts as absent."""

    folder: Path

    @classmethod
    def of(cls, directory: Path) -> "Cache":
        shared = os.environ.get("SHARK_CALC_CACHE")
        return cls(Path(shared) if shared else directory / RESULTS_FOLDER / "cache")

    def checksum(self, key: str) -> str | None:
        """The hash of the stored output, if it is whole."""
        return None if (payload := self._payload(key)) is None else digest(payload)

    def load(self, key: str) -> "Output | None":
        return None if (payload := self._payload(key)) is None else pickle.loads(payload)

    def store(self, key: str, payload: bytes) -> str:
        checksum = digest(payload)
        write_atomically(self.folder / key, checksum.encode() + payload)
        return checksum

    def _payload(self, key: str) -> bytes | None:
        try:
            entry = (self.folder / key).read_bytes()
        except OSError:
            return None
        checksum, payload = entry[:_CHECKSUM_LENGTH], entry[_CHECKSUM_LENGTH:]
        return payload if digest(payload).encode() == checksum else None


def job_code(job: Job) -> str:
    """A hash of the job's function and of the settings classes whose methods it may call."""
    return code_hash({job.module, *(type(part).__module__ for part in nested(job.arguments))})


def job_key(job: Job, project: Project, upstream: Mapping[Needs, str]) -> str:
    """`upstream` identifies each needed job's output, so an unchanged one stops a rerun there."""
    arguments = substitute(
        job.arguments, lambda table: digest(project.read(table).to_csv(index=False)), upstream.get
    )
    return digest(json.dumps([job.function, job_code(job), arguments], default=_plain))


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return [type(value).__qualname__, dict(value)]
    if is_dataclass(value) and not isinstance(value, type):
        return [type(value).__qualname__, asdict(value)]
    raise TypeError(f"A job's argument cannot be hashed: {value!r}")
