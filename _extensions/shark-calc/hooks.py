"""Quarto runs this with its own Python, which is the one that QUARTO_PYTHON names, if any."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path


def run_in_project_environment() -> int | str:
    for python in (Path(".venv/bin/python"), Path(".venv/Scripts/python.exe")):
        if python.is_file() and Path(sys.prefix).resolve() != Path(".venv").resolve():
            return subprocess.run([python, *sys.argv]).returncode
    return (
        f"Quarto's Python, {sys.executable}, does not have shark-calc. Activate the environment "
        "that has it, or set QUARTO_PYTHON to that environment's python."
    )


if __name__ == "__main__":  # The analyses' worker processes import this file.
    if not find_spec("shark_calc"):
        sys.exit(run_in_project_environment())
    from shark_calc.render.quarto_hooks import main

    main(sys.argv[1])
