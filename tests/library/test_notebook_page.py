"""`docs/notebook.md` runs in a Jupyter kernel, in an empty folder, and prints what it shows."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[2]
CELL = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
DECIMAL = re.compile(r"\d+\.\d+")
MONTE_CARLO_TOLERANCE = 0.06  # Four standard errors of a probability, from 1,000 draws.


def decimals(text):
    return [float(number) for number in DECIMAL.findall(text)]


def test_the_page_runs_and_prints_what_it_says(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    cells = CELL.findall((ROOT / "docs" / "notebook.md").read_text("utf-8"))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c, _ in cells])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert len(cells) > 10
    for cell, (code, printed) in zip(notebook.cells, cells, strict=True):
        # A warning would be among the streams too.
        text = "".join(output.get("text", "") for output in cell.outputs)
        assert DECIMAL.sub("", text) == DECIMAL.sub("", printed), code
        # Another processor's rounding sends a Markov chain elsewhere.
        tolerance = MONTE_CARLO_TOLERANCE if "fit." in code else 0
        assert decimals(text) == pytest.approx(decimals(printed), abs=tolerance), code
        if not printed:
            (shown,) = cell.outputs
            assert shown["data"].keys() & {"text/html", "image/svg+xml"}, code
    assert not any(tmp_path.iterdir())
