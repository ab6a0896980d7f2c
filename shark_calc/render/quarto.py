"""Running Quarto. Its hooks (`quarto_hooks`) do the rest, as they do for plain `quarto render`."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from shark_calc.render.errors import RenderError

RUN_BY_US = "SHARK_CALC_RUNS_QUARTO"
"""Set for the hooks, when it is this package that started Quarto."""
QUARTO_NAMES = {"html": "html", "pdf": "typst", "docx": "docx"}
_OLDEST = (1, 9)
_INSTALL = "`conda install -c conda-forge quarto` installs the current one."


def version_problem(version: str) -> str:
    """Why this version of Quarto cannot set the book, if so."""
    found = re.match(r"(\d+)\.(\d+)", version.strip())
    if not found:
        return "The Quarto on the PATH does not run. If it is conda's, activate its environment."
    if (int(found[1]), int(found[2])) < _OLDEST:
        needed = ".".join(map(str, _OLDEST))
        return f"Quarto {version.strip()} cannot make a book's PDF; that needs {needed}. {_INSTALL}"
    return ""


def quarto_problem() -> str:
    """Why the Quarto that is on the PATH cannot set the book, if so."""
    command = [shutil.which("quarto") or "quarto", "--version"]
    try:
        return version_problem(subprocess.run(command, capture_output=True, text=True).stdout)
    except OSError:
        return f"Quarto is not on the PATH. {_INSTALL}"


def run_quarto(root: Path, format: str | None = None) -> None:
    """Render the whole book with this Python, in one format or in those that the book lists."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = {k: v for k, v in os.environ.items() if not k.startswith("QUARTO_PROJECT_")}
    environment |= {"PATH": path, "QUARTO_PYTHON": sys.executable, RUN_BY_US: "1"}
    command = [shutil.which("quarto") or "quarto", "render"]
    command += ["--to", QUARTO_NAMES[format]] if format else []
    if subprocess.run(command, cwd=root, env=environment).returncode:
        raise RenderError("Quarto failed, for the reason above. _book/ is still whole.")
