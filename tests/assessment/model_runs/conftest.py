import numpy as np
import pytest

DATA = """\
catch:
  base: {table: {file: catch.csv, source: simulated}}
indices:
  table: {file: indices.csv, source: simulated}
"""
R_PRIOR = "r: {distribution: lognormal, mean: 0.15, cv: 0.3}"


@pytest.fixture
def simulated_stock(make_project, tmp_path, monkeypatch):
    """Write a project, with its own cache, for a Schaefer stock with r = 0.15 and K = 1200."""
    monkeypatch.setenv("SHARK_CALC_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("SHARK_CALC_WORKERS", "1")
    monkeypatch.delenv("SHARK_CALC_ONLY", raising=False)
    rng = np.random.default_rng(1)
    catches = np.concatenate([np.linspace(20, 110, 12), np.linspace(90, 15, 10)])
    biomass, catch, indices = 1080.0, "year,catch\n", "year,series,index,cv\n"
    for year, taken in enumerate(catches, 2000):
        catch += f"{year},{taken}\n"
        for series, q in (("survey", 0.002), ("logbook", 0.05)):
            indices += f"{year},{series},{q * biomass * rng.lognormal(0, 0.1)},0.1\n"
        biomass += 0.15 * biomass * (1 - biomass / 1200) - taken

    def make(priors="", base="", sections="", more_indices="", files=None):
        production = f"production:\n  base: {{priors: {{{R_PRIOR}, {priors}}}, {base}}}\n"
        tables = {"catch.csv": catch, "indices.csv": indices + more_indices, **(files or {})}
        return make_project(DATA + production + sections, tables)

    return make
