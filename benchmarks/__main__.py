"""`python -m benchmarks [NAME ...]` runs each benchmark in turn. The machine should be idle."""

import os
import platform
import sys
from importlib import import_module

NAMES = ("state_space", "standardization", "grid", "book")

if unknown := [name for name in sys.argv[1:] if name not in NAMES]:
    sys.exit(f"There is no benchmark {unknown[0]}. Choose from: {', '.join(NAMES)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    import_module(f"benchmarks.{name}").run()
    sys.stdout.flush()
