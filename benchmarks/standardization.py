"""Time `shark-calc cpue` on simulated logbooks: against R, and at ten times the size.

Each time is that of a whole process, with its imports and its reading of the file.
"""

import io
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Timed, timed
from shark_calc.fisheries.standardization.simulate import simulate_sets

SETS, VESSELS, SEED = 158_000, 500, 1
YEARS = range(1992, 2004)
ABUNDANCE = np.geomspace(0.9, 0.3, len(YEARS))
LEAST_SPEEDUP, MOST_SLOWDOWN, MOST_GB = 10, 12, 2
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
    abundance = dict(zip(YEARS, ABUNDANCE, strict=True))
    by_year = [len(share) for share in np.array_split(np.arange(sets), len(YEARS))]
    columns = simulate_sets(abundance, by_year, SEED, effects, positive_share=0.06)
    pd.DataFrame(columns).to_csv(path, index=False)


def _cpue(path: Path, sets: int, factors: dict[str, tuple[int, float]]) -> Timed:
    # A child's peak memory starts at its parent's, so this process must not hold the sets.
    with ProcessPoolExecutor(1, get_context("spawn")) as writer:
        writer.submit(_write_sets, path, sets, factors).result()
    # emmeans has no bias correction of Lo's kind; it costs nothing measurable.
    options = f"--catch catch --effort effort --factors {','.join(factors)} --no-bias-correction"
    return timed(sys.executable, "-m", "shark_calc", "cpue", path, *options.split())


def _answer(ours: Timed) -> tuple[list[str], pd.Series]:
    """Each part's terms, and the index."""
    terms = [line.split(": ")[1] for line in ours.messages.splitlines() if "Selected" in line]
    return terms, pd.read_csv(io.StringIO(ours.printed))["index"]


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def _against_r(path: Path, ours: Timed) -> str:
    peer = timed("Rscript", Path(__file__).with_suffix(".R"), path)
    lines, (terms, index) = peer.printed.splitlines(), _answer(ours)
    gap = np.max(np.abs(index.to_numpy() / np.array(lines[2:], float) - 1))
    if terms != lines[:2] or not gap < 1e-5:
        raise RuntimeError(f"The answers differ.\n{ours.messages}{ours.printed}R:\n{peer.printed}")
    speedup = peer.seconds / ours.seconds
    return (
        f"R selects the same terms, and its index agrees to {gap:.0e}. It takes {peer}, "
        f"{speedup:.1f} times as long (target {LEAST_SPEEDUP}: "
        f"{_verdict(speedup >= LEAST_SPEEDUP)})."
    )


def _against_small(large: Timed, small: Timed) -> str:
    """The large case is checked against the simulated trend: R's model matrix would take 7 GB."""
    terms, index = _answer(large)
    ratio = index.to_numpy() / ABUNDANCE
    gap = np.max(np.abs(ratio / ratio.mean() - 1))
    if not (gap < 0.1 and all("vessel" in part for part in terms)):
        raise RuntimeError(f"The trend or the vessels are lost.\n{large.messages}{large.printed}")
    slowdown = large.seconds / small.seconds
    met = slowdown <= MOST_SLOWDOWN and large.peak_gb < MOST_GB
    return (
        f"Both parts select the vessel, and the trend is within {gap:.1%} of the truth. It takes "
        f"{large}, {slowdown:.1f} times as long (target {MOST_SLOWDOWN}, and under {MOST_GB} GB: "
        f"{_verdict(met)})."
    )


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sets.csv"
        small = _cpue(path, SETS, FACTORS)
        peer = _against_r(path, small) if shutil.which("Rscript") else "R is not installed."
        print(f"Stepwise delta-GLM, {SETS:,} simulated sets and {len(FACTORS)} factors: {small}.")
        print(peer, flush=True)
        large = _cpue(path, 10 * SETS, FACTORS | {"vessel": (VESSELS, 1.0)})
        print(f"Ten times the sets, and {VESSELS} vessels. {_against_small(large, small)}")


if __name__ == "__main__":
    run()
