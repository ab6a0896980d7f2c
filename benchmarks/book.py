"""Time the shipped book from nothing and after edits, the quick commands, and a new stock."""

import os
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from benchmarks.timing import Timed, median_of_three, timed

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("_quarto.yml", "assessment.yml", "index.qmd", "references.bib", "chapters", "data")
SWORDFISH = ROOT.parent / "shared" / "data" / "as-saved" / "jabba_swordfish"
EDITED = "chapters/fisheries.qmd"


def _command(*arguments: str | Path) -> Timed:
    return timed(sys.executable, "-m", "shark_calc", *arguments)


def _median(*arguments: str | Path) -> Timed:
    return median_of_three(sys.executable, "-m", "shark_calc", *arguments)


def _report(work: str, result: Timed, target_seconds: float | None = None) -> None:
    line = f"{work}: {result}"
    if target_seconds:
        verdict = "meets" if result.seconds <= target_seconds else "MISSES"
        line += f"; {verdict} {target_seconds:.3g} s"
    print(line, flush=True)


def measure(project: Path, edited: str) -> None:
    """Render a project that has no results yet. It appends a sentence to the chapter `edited`."""
    render = ("render", project, "--engine", "embedded")
    cold = _command(*render)
    _report("The book from nothing", cold, 180)
    print(f"  Its largest process {'meets' if cold.peak_gb < 2 else 'MISSES'} 2 GB")

    for folder in ("_book", "_freeze", "_results/render"):
        shutil.rmtree(project / folder)
    _report("  Its cells and typesetting alone", _command(*render))

    with (project / edited).open("a", encoding="utf-8") as chapter:
        chapter.write("\nOne more sentence.\n")
    _report("After a prose edit", _command(*render), cold.seconds / 10)
    _report("With nothing changed", _median(*render), 3)
    _report("validate", _median("validate", project), 2)
    _report("--help", _median("--help"), 0.5)
    _report("Word, from the freeze", _command(*render, "--to", "docx"))
    if shutil.which("quarto"):
        _report("Quarto, from the freeze", _command("render", project, "--engine", "quarto"))


def _new_stock(project: Path) -> None:
    """JABBA's swordfish files, as they were saved, to a PDF in two commands."""
    files = {"--catch": "Catch", "--index": "cpue", "--cv": "se"}
    options = [x for key, name in files.items() for x in (key, SWORDFISH / f"{name}SWO_SA.csv")]
    started = _command("new", project, *options)
    rendered = _command("render", project, "--engine", "embedded")
    _report("Swordfish, new", started)
    _report("Swordfish, render", rendered, 120 - started.seconds)


def run() -> None:
    print("Memory is the peak of the largest process: a worker, a kernel, Pandoc or the command.")
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ):
        for name in ("SHARK_CALC_CACHE", "SHARK_CALC_WORKERS"):  # As a new user has it.
            os.environ.pop(name, None)
        (project := Path(folder, "dusky")).mkdir()
        for name in SOURCES:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copyfile
            copy(ROOT / name, project / name)
        measure(project, EDITED)
        if SWORDFISH.exists():
            _new_stock(Path(folder, "swordfish"))


if __name__ == "__main__":
    run()
