"""The tutorial's own commands, run in one shell, must recover its simulated stock."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
MODELS = ("state_space", "age_structured")
# One survey's sampling error, as the page's second table shows it.
TOLERANCES = {
    "stock_ratio": {"rel": 0.25},
    "f_ratio": {"rel": 0.35},
    "MSY": {"rel": 0.2},
    "unfished_year": {"abs": 6},
}


def check_index(folder):
    """The true index is proportional to the selected fish, which are the catch over F."""
    from docs.tutorial.simulate import F_OVER_FMSY

    catch = pd.read_csv(folder / "simulated-catch.csv", index_col="year")["catch"]
    index = pd.read_csv(folder / "index.csv", index_col="year")["index"]
    nominal = pd.read_csv(folder / "simulated-sets.csv").groupby("year")["sharks"].mean()
    fish = np.log(catch / F_OVER_FMSY)[index.index]
    assert np.polyfit(fish, np.log(index), 1)[0] == pytest.approx(1, abs=0.15)
    assert np.polyfit(fish, np.log(nominal), 1)[0] < 0.7


def estimates(folder, model):
    results = pd.read_csv(folder / "stock/_results/results.csv", dtype=str, keep_default_na=False)
    values = results["value"].set_axis(results.iloc[:, :5].agg("/".join, axis="columns"))
    addresses = {
        "stock_ratio": f"status/{model}.base/stock_ratio//estimate",
        "f_ratio": f"status/{model}.base/f_ratio//estimate",
        "MSY": f"{model}/base/MSY//median",
        "unfished_year": f"rebuilding/{model}.base/unfished_year//value",
    }
    return {name: float(values[address]) for name, address in addresses.items()}


def stated(quantity):
    """The truth and each model's estimate, in the page's first table of them."""
    cells = re.search(rf"\(`{quantity}`\) \|(.*)\|", PAGE)[1].split("|")
    return [float(cell.split()[0].replace(",", "")) for cell in cells]


@pytest.mark.skipif(os.name != "posix", reason="the tutorial is for a POSIX shell")
def test_the_tutorial_recovers_the_truth(tmp_path, own_cache):
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    (tmp_path / "bin").mkdir()
    for name, arguments in {"python": "", "shark-calc": "-m shark_calc"}.items():
        command = tmp_path / "bin" / name
        command.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n')
        command.chmod(0o755)
    paths = {"PATH": f"{tmp_path / 'bin'}:{os.defpath}", "PYTHONPATH": str(ROOT)}
    script = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL))
    shell = subprocess.run(
        ["sh", "-ec", script], cwd=tmp_path, env=os.environ | paths, capture_output=True, text=True
    )
    assert shell.returncode == 0, shell.stderr

    folder = tmp_path / "tutorial"
    assert shell.stderr.count("part: area + year + season\n") == 2
    check_index(folder)
    truth = pd.read_csv(folder / "simulated-truth.csv", index_col="quantity")["value"]
    found = [estimates(folder, model) for model in MODELS]
    for quantity, tolerance in TOLERANCES.items():
        values = [model[quantity] for model in found]
        assert values == pytest.approx([truth[quantity]] * 2, **tolerance), quantity
        rounding = {"abs": 1} if quantity == "unfished_year" else {"rel": 0.04}
        assert stated(quantity) == pytest.approx([truth[quantity], *values], **rounding), quantity
    assert (folder / "stock/_book/report.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "stock/data/baseline.csv").is_file()
