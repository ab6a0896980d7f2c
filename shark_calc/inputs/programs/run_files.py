"""The files of one run of another program."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath

from shark_calc.inputs.problems import InputError, Problem

PROGRAMS = {"ss3": "Stock Synthesis", "jabba": "JABBA", "spict": "SPiCT"}
MAIN = "main"


@dataclass(frozen=True)
class RunFiles:
    """`files` are paths from `directory`, by their role. Every run has a `MAIN` one.

    As an argument of a job, it stands for the files' content. The job itself reads them, so that
    the cache spares a second reading.
    """

    program: str
    directory: Path
    files: Mapping[str, str]
    source: str = ""
    is_refit: bool = False

    @property
    def main(self) -> str:
        return self.files[MAIN]

    @property
    def name(self) -> str:
        """That of its main file or, where all runs give that the same, of its folder."""
        path = PurePosixPath(self.main)
        return path.parent.name if path.name.casefold() == "report.sso" else path.name

    @cached_property
    def checksums(self) -> dict[str, str]:
        return {file: _checksum(self._bytes(file)) for file in self.files.values()}

    def read(self, role: str = MAIN) -> bytes:
        """Refuses a file that is no longer the one which the job's cache key stands for."""
        content = self._bytes(file := self.files[role])
        if "checksums" in vars(self) and self.checksums[file] != _checksum(content):
            remedy = "Wait until the program has finished, and run the command again."
            raise InputError([Problem(file, "it changed while it was being read.", remedy)])
        return content

    def _bytes(self, file: str) -> bytes:
        from shark_calc.inputs.reading.grids import read_bytes

        return read_bytes(
            self.directory / file,
            file,
            kind=f"a file that {PROGRAMS[self.program]} wrote",
            if_too_large="Move it out of the folder if the run can do without, or save less.",
        )


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
