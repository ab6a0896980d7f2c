"""The files of a new project, by their paths in it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from shark_calc.assessment.preflight import preflight
from shark_calc.example import EXAMPLE
from shark_calc.files import write_atomically
from shark_calc.inputs.document import FILE
from shark_calc.inputs.overview import overview
from shark_calc.inputs.problems import InputError, Problem, Warn
from shark_calc.inputs.project import validate_project
from shark_calc.inputs.reading.grids import read_bytes
from shark_calc.render.config import quarto_config
from shark_calc.render.extension import extension_files
from shark_calc.render.font_check import font_warnings
from shark_calc.starter.imported_runs import gather_runs
from shark_calc.starter.installation import requirement
from shark_calc.starter.request import Request
from shark_calc.starter.settings_text import settings_text

Files = dict[str, bytes]
_HERE = Path(__file__).parent
EXAMPLE_PARTS = (FILE, "_quarto.yml", "index.qmd", "references.bib", "chapters", "data")
_CHAPTERS = ("summary", "fisheries", "biology", "stock-assessment", "discussion", "references")
_SHARED_SECTIONS = ("size", "status", "rebuilding", "diagnostics", "provenance")
_SHARED_WITH_EXAMPLE = ("references", *(f"sections/_{name}" for name in _SHARED_SECTIONS))
_SUPPORT_FILES = {
    "README.md": "readme.md",
    ".gitignore": "gitignore",
    ".gitattributes": "gitattributes",
    ".github/workflows/assessment.yml": "workflow.yml",
}
_OPTIONS = {
    '"default_cv"': "--default-cv CV",
    '"unit_factors"': "--unit-factor UNIT=FACTOR, or leave the column out with --catch-column",
    "`decimal:": "--decimal MARK",
    '"encoding"': "--encoding NAME",
}


def example_files(warn: Warn) -> Files:
    """The shipped assessment, with its published values and its baseline."""
    return _read(EXAMPLE, EXAMPLE_PARTS) | _support_files(warn)


def own_files(request: Request, warn: Warn, show: Warn = lambda _: None) -> Files:
    """A project for the analyst's inputs, which are checked and copied byte for byte.

    `show` is given an account of what was read from them.
    """
    book = _read(_HERE / "book", ["index.qmd", "chapters"]) | {
        f"chapters/{name}": text for name, text in _read(_HERE, ["sections"]).items()
    }
    book |= _read(EXAMPLE, (f"chapters/{name}.qmd" for name in _SHARED_WITH_EXAMPLE))
    chapters = ["index.qmd", *(f"chapters/{name}.qmd" for name in _CHAPTERS)]
    title = f"Stock assessment: {request.name}"
    return {
        **_checked_inputs(request, warn, show),
        **book,
        "_quarto.yml": quarto_config(title, chapters, ["chapters/data.qmd"]).encode(),
        "references.bib": _cited_works(book.values()),
        **_support_files(warn),
    }


def _checked_inputs(request: Request, warn: Warn, show: Warn) -> Files:
    runs = gather_runs(request, warn)
    origins = {place: path for path, place in request.places.items()} | runs.origins
    files = {place: read_bytes(path, str(path), "a file") for place, path in origins.items()}
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for place, content in files.items():
            write_atomically(folder / place, content)
        try:
            files[FILE] = settings_text(request, folder, warn, runs.settings).encode()
            write_atomically(folder / FILE, files[FILE])
            project = validate_project(folder)
            found, unprintable = preflight(project), font_warnings(project)
        except InputError as error:
            raise InputError(_for_the_analyst(p, origins) for p in error.problems) from None
        show("\n".join(filter(None, [overview(project), found.account(project)])))
    for warning in [*project.reading_warnings, *found.warnings, *unprintable]:
        warn(warning)
    for problem in found.problems:  # Mended in the settings, so the project is still written.
        warn(str(problem))
    return files


def _for_the_analyst(problem: Problem, origins: Mapping[str, Path]) -> Problem:
    """The problem in terms of the analyst's own files and options: there is no project yet."""
    originals = {place: str(path) for place, path in origins.items()}
    hints = (f" With `new`, pass {how}." for key, how in _OPTIONS.items() if key in problem.remedy)
    message = re.sub(
        "|".join(map(re.escape, originals)), lambda m: originals[m[0]], problem.message
    )
    problem = replace(problem, message=message, remedy=problem.remedy + "".join(hints))
    if problem.file == FILE:
        return replace(problem, file="The new project's settings", line=None)
    return replace(problem, file=originals.get(problem.file, problem.file))


def _support_files(warn: Warn) -> Files:
    line = requirement()
    if "file:" in line:
        warn("requirements.txt names a copy of shark-calc on this computer. For CI, give its URL.")
    files = {place: (_HERE / "book" / name).read_bytes() for place, name in _SUPPORT_FILES.items()}
    return files | extension_files() | {"requirements.txt": f"{line}\n".encode()}


def _read(root: Path, parts: Iterable[str]) -> Files:
    paths = (path for part in parts for path in (root / part, *sorted((root / part).rglob("*"))))
    files = (path for path in paths if path.is_file() and path.parent.name != "__pycache__")
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def _cited_works(chapters: Iterable[bytes]) -> bytes:
    cited = {key for chapter in chapters for key in re.findall(rb"@(\w+)", chapter)}
    entries = re.finditer(rb"^@\w+\{(\w+),[^@]*", (EXAMPLE / "references.bib").read_bytes(), re.M)
    return b"".join(entry[0] for entry in entries if entry[1] in cited)
