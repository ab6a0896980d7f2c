import re
from pathlib import Path

import pytest

from docs.generate import DOCS, PAGES
from shark_calc.inputs.project import open_project

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("file", PAGES)
def test_the_reference_pages_are_current(file):
    assert (DOCS / file).read_text("utf-8") == PAGES[file](), "Run `make docs`."


def test_links_lead_to_files():
    links = [
        page.parent / target
        for page in (ROOT / "README.md", *DOCS.rglob("*.md"))
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_example_of_settings_is_valid(tmp_path):
    (tmp_path / "assessment.yml").write_text(blocks("inputs.md", "yaml")[0])
    run = open_project(tmp_path).sections["production"].runs["low_r_survey"]
    assert (run.priors.r.mean, run.priors.r.cv, run.series) == (0.03, 0.4, ["Survey"])


def test_the_examples_of_the_api_run(dusky, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks("api.md", "python")).replace('Report.open(".")', "dusky"), {"dusky": dusky})
    assert (tmp_path / "kobe.png").stat().st_size


def test_the_least_life_history_and_the_published_row_work(simulated_stock, cli):
    files = {
        "life.csv": blocks("inputs.md", "csv")[0],
        "data/published/last_assessment/results.csv": blocks("drift-check.md", "csv")[0],
    }
    life = "life_history: {parameters: {file: life.csv, source: the manual}}\n"
    directory = simulated_stock("", "sampler: {monte_carlo_error: 0.05}", life, files=files)
    code, printed = cli("check", directory, "--accept")
    assert (code, "1 published results" in printed) == (0, True), printed
