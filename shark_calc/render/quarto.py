"""Running Quarto. Its hooks (`quarto_hooks`) do the rest, as they do for plain `quarto render`."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from shark_calc.render.errors import RenderError

RUN_BY_US = "SHARK_CALC_RUNS_QUARTO"
"""Set for the hooks, when it is `shark-calc render` that started Quarto."""
_USUAL = {"html", "pdf"}
_NAMES = {"pdf": "typst"}


def run_quarto(root: Path, formats: Sequence[str]) -> None:
    """Render with the Quarto that is on the PATH, and with this Python."""
    program = shutil.which("quarto") or "quarto"
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = os.environ | {"PATH": path, "QUARTO_PYTHON": sys.executable, RUN_BY_US: "1"}
    # Quarto takes one `--to`, and without it renders the house style's pair.
    together = set(formats) >= _USUAL
    runs = [["--to", _NAMES.get(f, f)] for f in formats if not (together and f in _USUAL)]
    if together:
        runs.insert(0, [])
    for options in runs:
        if subprocess.run([program, "render", *options], cwd=root, env=environment).returncode:
            raise RenderError("Quarto failed, for the reason above. _book/ is still whole.")
