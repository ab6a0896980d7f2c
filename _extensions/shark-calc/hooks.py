"""Quarto runs this with its own Python, which is the one that QUARTO_PYTHON names, if any."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

if find_spec("shark_calc"):
    from shark_calc.render.quarto_hooks import main

    sys.exit(main(sys.argv[1]))

for python in (Path(".venv/bin/python"), Path(".venv/Scripts/python.exe")):
    if python.is_file() and Path(sys.prefix).resolve() != Path(".venv").resolve():
        sys.exit(subprocess.run([python, *sys.argv]).returncode)

sys.exit(
    f"Quarto's Python, {sys.executable}, does not have shark-calc. Activate the environment "
    "that has it, or set QUARTO_PYTHON to that environment's python."
)
