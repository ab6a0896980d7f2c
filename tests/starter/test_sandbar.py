"""The sandbar shark's files, untouched, reach a report with both model families."""

import html
import re

import pytest

from shark_calc import Report
from shark_calc.exhibits import models

FILES = {"--catch": "catch", "--index": "indices", "--life-history": "life_history"}
HEADINGS = (
    "Surplus production without process error",
    "State-space surplus production",
    "The catch-free model",
    "The age-structured model with catches",
    "Stock status",
    "Rebuilding",
    "Diagnostics",
)


@pytest.fixture
def new(cli, shared_data, tmp_path):
    files = [x for key, n in FILES.items() for x in (key, shared_data / f"sandbar_ss3_{n}.csv")]
    return lambda *more: cli("new", tmp_path / "stock", "--name", "sandbar shark", *files, *more)


def words_of(page):
    text = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", "", page.read_text(encoding="utf-8"))
    return " ".join(html.unescape(text).split())


def test_the_fleet_in_numbers_is_not_added_to_tonnes(new):
    status, printed = new()
    assert status == 2
    assert "--unit-factor" in printed


def test_the_files_reach_a_report_with_both_model_families(new, cli, edit, tmp_path):
    folder = tmp_path / "stock"
    assert new("--unit-factor", "thousands=20")[0] == 0  # assumed: 20 kg a fish
    # Refits and the catch-free model's sampling would triple the time, and have their own tests.
    settings = folder / "assessment.yml"
    edit(settings, "catch_free:", "catch_free:\n  profiles: []\n  mcmc: {runs: []}")
    edit(settings, "peels: 5", "peels: 0")
    edit(settings, "restarts: 3", "restarts: 0")
    status, printed = cli("render", folder, "--to", "html", "--engine", "embedded")
    assert status == 0, printed

    pages = {page.stem: words_of(page) for page in (folder / "_book").rglob("*.html")}
    assert [h for h in HEADINGS if h not in pages["stock-assessment"]] == []
    assert [name for name, words in pages.items() if re.search("(?i)dusky|VIMS|BLLOP", words)] == []
    assert "sandbar shark" in pages["summary"]
    # What a panel must be told: the stand-in, the missing weights and the implausible growth.
    assert "is a stand-in" in pages["discussion"]
    assert "no weight at age" in pages["discussion"]
    assert "pup survival lies at its upper bound" in pages["discussion"]
    assert pages["stock-assessment"].count("rate of increase is higher than") == 1

    assert "is a stand-in" in pages["fisheries"]
    # The life history is a table by age, so the text speaks of no curve that it lacks.
    assert "age by age" in pages["biology"] and "Bertalanffy" not in pages["biology"]
    for model in ("production", "state-space", "catch-free", "age-structured"):
        assert f"Priors of the {model} model" in pages["stock-assessment"]

    report = Report.open(folder)
    r = models.prior_table(report, "state_space").data.set_index("Parameter").loc["r (per year)"]
    assert f"mean {report.value('demography/base/r_prior//mean')}," in r["Prior"]
    assert r["Origin"] == "Life table"
    # These limits come from the draws of the stock, and the medians from those of its parameters.
    ages = models.estimates_table(report, "age_structured").data.iloc[:3]
    assert (ages["80% interval: 10%"] < ages["Median"]).all()
    assert (ages["80% interval: 90%"] > ages["Median"]).all()
    # Under 1% of the catch was taken before 1979.
    assert report.project.sections["catch_free"].base.first_year == 1979
    # The catch peaked in 1989 at twenty times its last level, and the indices rise after 2005.
    for model in ("production", "state_space", "age_structured"):
        path = report.output(model).frames["trajectory"].set_index("year")
        assert path.loc[1989, "f_ratio"] > 1 > path.loc[2015, "f_ratio"]
        assert path.loc[2005, "depletion"] < path.loc[2015, "depletion"] < 0.7
