"""Telling a chapter's own files and calls from those of Python, the libraries and this package."""

import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import FrameType

_PACKAGE = Path(__file__).parents[1]
_INSTALLATION = tuple(
    {
        form
        for folder in (_PACKAGE, _PACKAGE.with_name("schemas"), Path(sysconfig.get_path("stdlib")))
        for form in (folder, folder.resolve())
    }
    | {Path(sys.base_prefix, "DLLs")}
)
_SYSTEM = (*map(Path, ("/dev", "/etc", "/proc", "/sys", "/usr/share")), Path(sys.prefix, "share"))
_FONTS_AND_BYTECODE = {".ttf", ".otf", ".ttc", ".afm", ".pyc"}

RESULT_READERS = (
    "shark_calc.assessment.update",
    "shark_calc.assessment.finished",
    "shark_calc.assessment.cache",
    "shark_calc.audit.ledger",
    "shark_calc.exhibits.report",
)
"""The project's fingerprint stands for all that these read."""
_HOUSEKEEPERS = (
    *("shark_calc.exhibits.fonts", "shark_calc.exhibits.store", "matplotlib.font_manager"),
    *("ctypes.util", "gettext", "importlib.metadata", "inspect", "linecache", "mimetypes"),
    *("platform", "sysconfig", "tempfile", "zoneinfo", "dateutil.tz", "jax._src", "threadpoolctl"),
)
_KERNEL = ("IPython", "ipykernel")


def is_installed(path: Path) -> bool:
    """Whether this is part of Python, of an installed library or of this package."""
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts) or any(
        map(path.is_relative_to, _INSTALLATION)
    )


def is_the_machines(path: Path) -> bool:
    """Whether this file, outside the project, is the system's and not data."""
    return path.suffix.lower() in _FONTS_AND_BYTECODE or any(map(path.is_relative_to, _SYSTEM))


@cache
def _is_library_code(file: str) -> bool:
    return file.startswith("<frozen") or is_installed(Path(file))


class Callers:
    """The library code between the running function and the nearest line that the user wrote."""

    def __init__(self) -> None:
        self.modules: list[str] = []
        self.is_importing_library = self.reaches_user = False
        for frame in _frames():
            if not _is_library_code(frame.f_code.co_filename):
                self.reaches_user = True
                break
            self.modules.append(str(frame.f_globals.get("__name__")))
            self.is_importing_library |= frame.f_code.co_name == "<module>"

    def include(self, *packages: str) -> bool:
        prefixes = tuple(f"{package}." for package in packages)
        return any(f"{module}.".startswith(prefixes) for module in self.modules)

    @property
    def are_the_users_import(self) -> bool:
        """Not a library's trial of another, whose outcome differs between machines."""
        machinery = ("importlib", "shark_calc.render")
        return self.reaches_user and all(module.startswith(machinery) for module in self.modules)

    @property
    def act_for_the_chapter(self) -> bool:
        """A thread that a cell started does, though no line of the user's is under it."""
        return not (
            self.is_importing_library
            or self.include(*RESULT_READERS, *_HOUSEKEEPERS)
            or (not self.reaches_user and self.include(*_KERNEL))
        )


def _frames() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame
        frame = frame.f_back
