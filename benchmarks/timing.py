"""The time and memory that a whole process takes."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Timed:
    seconds: float
    cpu_seconds: float
    peak_gb: float
    printed: str
    messages: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU, {self.peak_gb:.2f} GB)"


def median_of_three(*command: str | Path) -> Timed:
    """One short run can be a fifth off on a shared machine."""
    return sorted((timed(*command) for _ in range(3)), key=lambda run: run.seconds)[1]


def timed(*command: str | Path) -> Timed:
    with tempfile.TemporaryFile("w+") as printed, tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=printed, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)  # Unlike wait, it gives this child's memory.
        seconds, process.returncode = time.perf_counter() - start, status
        printed.seek(0)
        messages.seek(0)
        if status:
            raise RuntimeError(messages.read())
        peak_gb = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Timed(seconds, cpu_seconds, peak_gb, printed.read(), messages.read())
