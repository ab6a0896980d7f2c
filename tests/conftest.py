import os
import subprocess
import sys
from pathlib import Path

import pytest

# Tests share the cores between processes, where idle threads of linear algebra only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ROOT = Path(__file__).resolve().parents[1]
DATA = """\
catch:
  base: {table: {file: catch.csv, source: simulated}}
indices:
  table: {file: indices.csv, source: simulated}
"""
R_PRIOR = "r: {distribution: lognormal, mean: 0.15, cv: 0.3}"
PRINTED = """\
source,item,row,column,published,result,tolerance,erratum,reason
paper,Table 1,Mean catch,,25.0,catch_summary/base/total//mean,arithmetic,,
paper,Table 1,Largest catch,,45.0,catch_summary/base/total//maximum,arithmetic,,
paper,Table 2,Sets,,310,,,,The logbooks are unpublished.
"""


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real data with known answers, which may not be shipped."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data sets are not beside this checkout, in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def dusky():
    """The shipped assessment's `Report`, brought up to date."""
    from shark_calc import Report

    return Report.open(ROOT)


@pytest.fixture
def make_project(tmp_path):
    """Write a project from its sections, as YAML text, and its files by name."""

    def make(sections="", files=None):
        header = "format: 1\nstock: {name: test shark}\n"
        for name, text in {"assessment.yml": header + sections, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path

    return make


@pytest.fixture
def cli(capsys):
    """Run `shark-calc` in this process; gives its exit status and all that it printed."""
    from shark_calc.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run


@pytest.fixture
def start_cli():
    """Start `shark-calc` in a process of its own, from the package in the folder `code`."""
    started = []

    def start(*arguments, code=ROOT, **environment):
        command = [sys.executable, "-m", "shark_calc", *map(str, arguments)]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
        started.append(subprocess.Popen(command, cwd=code, env=environment, **output))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def edit():
    """Replace some text that a file has once."""

    def replace(path, old, new):
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1, f"{path} has {old!r} {text.count(old)} times"
        path.write_text(text.replace(old, new), encoding="utf-8")

    return replace


@pytest.fixture
def own_cache(monkeypatch):
    """Projects keep their own caches, and run their jobs in this process."""
    monkeypatch.delenv("SHARK_CALC_CACHE", raising=False)
    monkeypatch.setenv("SHARK_CALC_WORKERS", "1")


@pytest.fixture
def catch_project(make_project, own_cache):
    """The quickest project: four catches, and three printed values of which one differs."""
    files = {
        "catch.csv": "year,catch\n2000,10.0\n2001,20.0\n2002,30.0\n2003,40.0\n",
        "data/published/paper/tables.csv": PRINTED,
    }
    return make_project("catch:\n  base: {table: {file: catch.csv, source: invented}}\n", files)


@pytest.fixture
def simulated_stock(make_project, own_cache):
    """Write a project, with its own cache, for a Schaefer stock with r = 0.15 and K = 1200."""
    import numpy as np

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
