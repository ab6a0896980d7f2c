"""Time `shark-calc cpue` on simulated logbooks: against R, and at ten times the size.

Each time is that of a whole process, with its imports and its reading of the file.
"""

import io
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Timed, timed
from shark_calc.fisheries.standardization.simulate import simulate_sets

SETS, VESSELS, SEED = 158_000, 500, 1
YEARS = range(1992, 2004)
# Each factor's levels, and half the range of their effects. The last two have none.
FACTORS = {
    "area": (9, 1.2),
    "quarter": (4, 0.7),
    "gear": (3, 0.6),
    "target": (5, 0.8),
    "light_sticks": (3, 0.5),
    "tuna_rate": (4, 0.6),
    "swordfish_rate": (4, 0.0),
    "bait": (3, 0.0),
}


def _write_sets(path: Path, sets: int, factors: dict[str, tuple[int, float]]) -> None:
    effects = {
        name: {f"{name[0]}{level}": at for level, at in enumerate(np.linspace(-half, half, count))}
        for name, (count, half) in factors.items()
    }
    abundance = dict(zip(YEARS, np.geomspace(0.9, 0.3, len(YEARS)), strict=True))
    by_year = [len(share) for share in np.array_split(np.arange(sets), len(YEARS))]
    columns = simulate_sets(abundance, by_year, SEED, effects, positive_share=0.06)
    pd.DataFrame(columns).to_csv(path, index=False)


def _cpue(path: Path, factors: list[str]) -> Timed:
    # emmeans has no bias correction of Lo's kind; it costs nothing measurable.
    options = f"--catch catch --effort effort --factors {','.join(factors)} --no-bias-correction"
    return timed(sys.executable, "-m", "shark_calc", "cpue", path, *options.split())


def _against_r(path: Path, ours: Timed) -> str:
    peer = timed("Rscript", Path(__file__).with_suffix(".R"), path)
    lines = peer.printed.splitlines()
    terms = [line.split(": ")[1] for line in ours.messages.splitlines() if "Selected" in line]
    gap = np.abs(pd.read_csv(io.StringIO(ours.printed))["index"] / np.array(lines[2:], float) - 1)
    if terms != lines[:2] or gap.max() > 1e-5:
        raise RuntimeError(f"The answers differ.\n{ours.messages}{ours.printed}R:\n{peer.printed}")
    return (
        f"R selects the same terms, and its index agrees to {gap.max():.0e}. It takes {peer}: "
        f"{peer.seconds / ours.seconds:.1f} times as long."
    )


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sets.csv"
        _write_sets(path, SETS, FACTORS)
        small = _cpue(path, list(FACTORS))
        print(f"Stepwise delta-GLM, {SETS:,} simulated sets and {len(FACTORS)} factors: {small}.")
        print(_against_r(path, small) if shutil.which("Rscript") else "R is not installed.")
        _write_sets(path, 10 * SETS, FACTORS | {"vessel": (VESSELS, 1.0)})
        large = _cpue(path, [*FACTORS, "vessel"])
        print(
            f"Ten times the sets, and {VESSELS} vessels: {large}, "
            f"{large.seconds / small.seconds:.1f} times as long."
        )


if __name__ == "__main__":
    run()
