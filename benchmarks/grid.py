"""Time `shark-calc grid` on the shipped assessment's axes: two workers against one, from cold."""

import shutil
import sys
import tempfile
from pathlib import Path

import yaml

from benchmarks.timing import timed

ROOT = Path(__file__).resolve().parents[1]
# One more axis, so that the runs outweigh the start of the processes.
INITIAL_DEPLETIONS = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0, 1.05)


def _timed_grid(workers: int) -> tuple[float, str]:
    """Seconds, and the table of runs."""
    settings = yaml.safe_load((ROOT / "assessment.yml").read_bytes())
    settings["grid"]["axes"]["initial_depletion"] = {
        str(mean): {"change": {"priors": {"initial_depletion": {"mean": mean}}}}
        for mean in INITIAL_DEPLETIONS
    }
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        shutil.copytree(ROOT / "data" / "inputs", project / "data" / "inputs")
        (project / "assessment.yml").write_text(yaml.safe_dump(settings, sort_keys=False))
        seconds = timed(
            *("env", f"SHARK_CALC_CACHE={project / 'cache'}", sys.executable, "-m", "shark_calc"),
            *("grid", folder, "--workers", str(workers)),
        ).seconds
        return seconds, (project / "_results" / "grid" / "runs.csv").read_text(encoding="utf-8")


def run() -> None:
    pairs = [(_timed_grid(1), _timed_grid(2)) for _ in range(3)]
    pairs.sort(key=lambda pair: pair[0][0] / pair[1][0])
    (one, first), (two, second) = pairs[1]
    ratios = ", ".join(f"{slow / fast:.2f}" for (slow, _), (fast, _) in pairs)
    runs = len(first.splitlines()) - 1
    print(
        f"Grid of {runs} runs: {one:.1f} s with one worker, {two:.1f} s with "
        f"two, in the middle of three pairs ({ratios} times as fast). "
        f"Results {'agree' if first == second else 'DIFFER'}."
    )
