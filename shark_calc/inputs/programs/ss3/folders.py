"""Finding SS3's files in a folder, whatever their letter case."""

import re
from contextlib import suppress
from pathlib import Path, PurePosixPath

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.run_files import MAIN, RunFiles

REPORT = "Report.sso"
FOLDER_OF_RUNS = "Name a folder with a subfolder for each run, or with Report1.sso and so on."
_NAMES = {
    MAIN: REPORT,
    "starter": "starter.ss",
    "compositions": "CompReport.sso",
    "covariance": "covar.sso",
    "derived_draws": "derived_posteriors.sso",
    "parameter_draws": "posteriors.sso",
}
_OF_A_REFIT = (MAIN, "starter")
_KINDS = {"lengths": rb"LEN\s+\d", "ages": rb"AGE\s+\d"}
# r4ss keeps jitters and profiles in one folder, under these names. Report0.sso is the original.
_NUMBERED = re.compile(r"report_?0*[1-9]\d*\.sso")


def find_run(directory: Path, folder: str, source: str = "", is_refit: bool = False) -> RunFiles:
    """`folder` may also be the report itself. A report that is missing is named all the same."""
    place, report = PurePosixPath(Path(folder).as_posix()), None
    if (directory / place).is_file():
        place, report = place.parent, place.name
    present = {path.name.casefold(): path.name for path in _entries(directory / place)}
    if report and report.casefold() != REPORT.casefold():
        present = {}  # The other files there belong to Report.sso.
    roles = _OF_A_REFIT if is_refit else _NAMES
    names = {role: name for role in roles if (name := present.get(_NAMES[role].casefold()))}
    names |= {MAIN: report or names.get(MAIN, REPORT)}
    files = {role: str(place / name) for role, name in names.items()}
    return RunFiles("ss3", directory, files, source, is_refit)


def run_folders(directory: Path, folder: str) -> list[str]:
    """The runs that a folder holds, as subfolders or as numbered reports, in natural order."""
    names = [
        path.name
        for path in _entries(directory / folder)
        if has_report(path) or _NUMBERED.fullmatch(path.name.casefold())
    ]
    return [(Path(folder) / name).as_posix() for name in sorted(names, key=_natural)]


def has_report(folder: Path) -> bool:
    return any(path.name.casefold() == REPORT.casefold() for path in _entries(folder))


def composition_kinds(files: RunFiles) -> list[str]:
    """Whether the run has "lengths" and "ages" to draw, at a glance that parses nothing."""
    if "compositions" in files.files:
        with suppress(InputError):  # Reading the run says what is wrong.
            text = files.read("compositions")
            return [kind for kind, mark in _KINDS.items() if re.search(mark, text)]
    return []


def why_no_run(directory: Path, folder: str) -> tuple[str, str] | None:
    """The problem and its remedy, if this is not a finished run."""
    path = directory / folder
    if path.is_file() or has_report(path):
        return None
    if not path.is_dir():
        return "there is no such folder.", "Name the folder in which Stock Synthesis ran."
    if inside := run_folders(directory, folder):
        more = " or another run there" if len(inside) > 1 else ""
        return f"it has no {REPORT}.", f'Did you mean "{inside[0]}"{more}?'
    return f"it has no {REPORT}.", "Run Stock Synthesis there first, or name the finished run."


def _entries(folder: Path) -> list[Path]:
    with suppress(OSError):
        return sorted(folder.iterdir())
    return []


def _natural(name: str) -> list[str]:
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]
