"""What a release wrote still validates, renders and passes its baseline, with no file changed."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from pypdf import PdfReader

from shark_calc.assessment.cache import Cache

HERE = Path(__file__).parent
RELEASES = sorted(path.parents[1].name for path in HERE.glob("*/small/assessment.yml"))


def stored_files(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path: (folder / path).read_bytes() for path in paths}


def assert_validates_and_renders(cli, original, project):
    for command in (["validate"], ["render", "--engine", "embedded"]):
        code, printed = cli(*command, project)
        assert code == 0, printed
    assert stored_files(original).items() <= stored_files(project).items()
    return " ".join(page.extract_text() for page in PdfReader(project / "_book/report.pdf").pages)


def accepted(project, address):
    rows = pd.read_csv(project / "data/baseline.csv", dtype=str, keep_default_na=False)
    return float(rows["value"].set_axis(rows.iloc[:, :5].agg("/".join, axis=1))[address])


def test_the_first_release_is_pinned():
    assert "0.1.0" in RELEASES


@pytest.mark.parametrize("release", RELEASES)
def test_the_small_project_renders_and_passes_its_baseline(release, tmp_path, cli):
    original = HERE / release / "small"
    project = shutil.copytree(original, tmp_path / "small")
    code, printed = cli("check", project)
    count = len(pd.read_csv(original / "data/baseline.csv"))
    assert (code, f"No drift in {count} results" in printed) == (0, True), printed
    text = assert_validates_and_renders(cli, original, project)
    assert f"{accepted(original, 'status/catch_free.base/stock_ratio//estimate'):.2f}" in text


@pytest.mark.parametrize("release", RELEASES)
def test_the_dusky_example_renders(release, tmp_path, cli, dusky):
    original = HERE / release / "dusky"
    project = shutil.copytree(original, tmp_path / "dusky")
    # The runs that it shares with today's book need not be fitted twice.
    shutil.copytree(Cache.of(dusky.project.directory).folder, Cache.of(project).folder)
    text = assert_validates_and_renders(cli, original, project)
    assert f"{accepted(original, 'status/catch_free.base/stock_ratio//estimate'):.2f}" in text
