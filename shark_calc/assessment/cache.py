"""Finished jobs on disk, named by a hash of all that decides them."""

import hashlib
import json
import os
import pickle
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from shark_calc.assessment.code_hash import code_hash
from shark_calc.assessment.jobs import Job, Needs, substitute
from shark_calc.errors import SharkCalcError
from shark_calc.files import is_abandoned_draft, write_atomically
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import nested

if TYPE_CHECKING:
    from shark_calc.assessment.output import Output

RESULTS_FOLDER = "_results"
_CHECKSUM_LENGTH = 64
_KEY = re.compile("[0-9a-f]{64}")


def digest(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


@dataclass(frozen=True)
class Cache:
    """An entry is a checksum and a pickle. One that fails its checksum counts as absent.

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
        write_atomically(self.folder / key, checksum.encode() + payload)
        return checksum

    def keep_only(self, keys: Collection[str]) -> None:
        """Remove all else, unless the cache is shared and other projects may need it."""
        for path in () if self.is_shared else self.folder.glob("*"):
            with suppress(OSError):
                if is_abandoned_draft(path) or (
                    _KEY.fullmatch(path.name) and path.name not in keys
                ):
                    path.unlink()

    def _entry(self, key: str) -> tuple[str | None, bytes]:
        with suppress(OSError), (self.folder / key).open("rb") as stream:
            checksum, payload = stream.read(_CHECKSUM_LENGTH), stream.read()
            if digest(payload).encode() == checksum:
                return checksum.decode(), payload
        found, payload = self.lender._entry(key) if self.lender else (None, b"")
        return found and self.store(key, payload), payload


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
