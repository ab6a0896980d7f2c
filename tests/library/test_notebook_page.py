"""`docs/notebook.md` runs in a Jupyter kernel, in an empty folder, and prints what it shows."""

import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[2]
CELL = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def test_the_page_runs_and_prints_what_it_says(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    cells = CELL.findall((ROOT / "docs" / "notebook.md").read_text("utf-8"))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c, _ in cells])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert len(cells) > 10
    for cell, (code, printed) in zip(notebook.cells, cells, strict=True):
        # A warning would be among the streams too.
        assert "".join(output.get("text", "") for output in cell.outputs) == printed, code
        if not printed:
            (shown,) = cell.outputs
            assert shown["data"].keys() & {"text/html", "image/svg+xml"}, code
    assert not any(tmp_path.iterdir())
