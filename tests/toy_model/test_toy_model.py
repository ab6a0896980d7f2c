"""A model that the package has never heard of gets every review and every shared exhibit."""

import inspect
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shark_calc import Report, SharkCalcError
from shark_calc.assessment import analyses
from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.model_spec import find_model
from shark_calc.exhibits import models, review
from shark_calc.exhibits import report as report_module
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.pictures import as_svg
from shark_calc.inputs import sections
from tests.exhibits.plotted import check_csv

HERE = Path(__file__).parent
TOY = "toy: {base: {}, scenarios: {low: {start: 0.5}}}\n"
BARE = "bare: {}\n"
REVIEWS = "status: {}\nrebuilding: {horizons: [5]}\ndiagnostics: {peels: 3, restarts: 1}\n"
SHARED = [getattr(package, name) for package in (models, review) for name in package.__all__]


@pytest.fixture
def open_with(simulated_stock, monkeypatch):
    """Opens the simulated stock with these sections, beside its production model or without."""
    for package in (sections, analyses):
        folder = HERE / package.__name__.rpartition(".")[2]
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    # No shared exhibit may lean on the names that release 0.1.0 gave to a model's frames.
    monkeypatch.setattr(report_module, "with_released_names", lambda output: output)

    def forget():
        sections.section_keys.cache_clear()
        find_model.cache_clear()

    def open_report(text, with_production=False):
        folder = simulated_stock(sections=text)
        lines = (file := folder / "assessment.yml").read_text().splitlines(keepends=True)
        at = lines.index("production:\n")
        file.write_text("".join(lines if with_production else lines[:at] + lines[at + 2 :]))
        return Report.open(folder)

    forget()
    yield open_report
    forget()
    for name in [name for name in sys.modules if name.endswith((".toy", ".bare"))]:
        del sys.modules[name]


def calls(exhibit, model):
    """The arguments that point a shared exhibit at this model."""
    takes = inspect.signature(exhibit).parameters
    arguments = {"analysis": model} if "analysis" in takes else {}
    if "runs" in takes and exhibit.__name__ in models.__all__:
        arguments["runs"] = [f"{model}/base"]
    if "quantity" in takes:
        return [arguments | {"quantity": q} for q in ("depletion", "stock_ratio", "f_ratio")]
    return [arguments]


def words_of(shown):
    if isinstance(shown, TableExhibit):
        return shown.gt.as_raw_html().partition("</style>")[2]
    if isinstance(shown, FigureExhibit):
        as_svg(shown.figure)
        check_csv(shown)
        return shown.alt
    return str(shown)


@pytest.mark.parametrize(
    ("text", "model", "with_production"),
    [(TOY, "toy", False), (BARE, "bare", False), (TOY + BARE, "production", True)],
)
def test_every_shared_exhibit_shows(open_with, text, model, with_production, subtests):
    report = open_with(text + REVIEWS, with_production)
    for exhibit in SHARED:
        for arguments in calls(exhibit, model):
            with subtests.test(f"{exhibit.__name__} {arguments}"):
                words = words_of(exhibit(report, **arguments))
                assert words or exhibit is review.size_sentence
                assert not re.search(r"\b(nan|inf)\b", words)
                if not with_production:
                    assert "median" not in words.lower() or exhibit is models.projection_table


def test_the_toys_numbers_reach_status_rebuilding_and_diagnostics(open_with):
    report = open_with(TOY + "status: {}\nrebuilding: {runs: [toy/low]}\ndiagnostics: {peels: 2}\n")
    index = pd.read_csv(report.project.directory / "indices.csv").query("series == 'survey'")

    def end(last_year, start=2.0):
        kept = index[index["year"] <= last_year]
        slope = np.cov(kept["year"], np.log(kept["index"]))[0, 1] / kept["year"].var()
        return lambda year: start * np.exp(slope * (year - 2000))

    assert report.number("status/toy.base/stock_ratio//estimate") == pytest.approx(end(2021)(2021))
    years = np.ceil(-np.log(end(2021, 0.5)(2021)) / 0.1)
    assert report.number("rebuilding/toy.low/unfished_year//value") == 2021 + years
    rho = np.mean([end(year)(year) / end(2021)(year) - 1 for year in (2020, 2019)])
    assert report.number("diagnostics/toy.base/stock_ratio//mohns_rho") == pytest.approx(rho)


def test_each_model_is_labelled_by_what_it_estimates(open_with):
    report = open_with(TOY + BARE + REVIEWS, with_production=True)
    note = words_of(review.status_table(report))
    for words in (
        "Estimates are posterior medians, but at the maximum likelihood in “Trend”, and posterior "
        "modes in “Old report”.",
        "B is biomass, but numbers in “Trend”, and mature biomass in “Old report”.",
        "F is the harvest rate, but mean F in “Trend”, and apical F in “Old report”.",
    ):
        assert words in note
    panels = review.kobe_figure(report).figure.axes
    assert panels[1].get_xlabel() == r"$N/N_\mathrm{MSY}$"
    table = models.estimates_table(report, "toy")
    assert [*table.download["Quantity"][:2]] == ["Trend", "N2021/NMSY"]
    assert "Estimate" in table.download
    assert [*models.settings_table(report, "toy").data["Origin"]] == ["Default", "Stated"]


def test_what_a_model_cannot_do_is_said(open_with):
    report = open_with(BARE + REVIEWS)
    assert review.status_sentence(report) == (
        "In 2021, the test shark stock was apparently overfished, and overfishing was apparently "
        "not occurring. No uncertainty is available for “Old report”, so only the estimate counts "
        "there."
    )
    assert not report.results["statistic"].eq("probability").any()
    said = {
        "cannot be projected": [
            review.rebuilding_sentence(report),
            review.rebuilding_table(report),
            review.kobe_matrix_table(report),
            models.projection_table(report, "bare"),
        ],
        "cannot be peeled": [review.refits_sentence(report), review.hindcast_figure(report)],
        "cannot be refitted": [review.refits_sentence(report)],
        "profiles are not available": [review.refits_sentence(report)],
        "No check could be made": [review.failed_checks(report), review.diagnostics_table(report)],
        "no priors": [models.prior_table(report, "bare")],
        "no fit to an index": [models.fit_figure(report, "bare")],
    }
    for words, exhibits in said.items():
        assert all(words in words_of(shown) for shown in exhibits), words


def test_a_grid_pools_the_toy_and_names_a_run_without_draws(open_with, cli):
    grid = "grid: {run: toy/base, axes: {start: {high: {}, low: {change: {start: 0.5}}}}}\n"
    report = open_with(TOY + BARE + grid)
    folder = report.project.directory
    code, printed = cli("grid", folder)
    assert code == 0, printed
    draws = pd.concat(report.fit(run).draws for run in ("toy/base", "toy/low"))
    pooled = pd.read_csv(folder / "_results/grid/status.csv").set_index("year")
    expected = (draws.query("year == 2021")["stock_ratio"] < 1).mean()
    assert pooled.loc[2021, "p_below_bmsy"] == pytest.approx(expected)

    open_with(TOY + BARE + "grid: {run: toy/base, axes: {model: {a: {}, b: {run: bare}}}}\n")
    code, printed = cli("grid", folder)
    assert code == 1
    assert "no draws to pool" in printed


def test_a_toy_project_validates_and_keeps_a_baseline(open_with, cli):
    folder = open_with(TOY + BARE + REVIEWS).project.directory
    for command in (["validate"], ["check", "--accept"], ["check"]):
        code, printed = cli(*command, folder)
        assert code == 0, printed
    assert "No drift" in printed


def test_runs_of_two_models_are_told_apart(open_with):
    report = open_with(TOY + BARE, with_production=True)
    names = ["Trend: Base case", "Surplus production: Base case"]
    for figure in (models.trajectory_figure, models.comparison_figure):
        assert [*figure(report, ["toy", "production/base"]).data["run"].unique()] == names
    assert {*models.prior_posterior_figure(report, ["toy", "production"]).data["run"]} == {names[1]}
    for runs, remedy in ((["tyo/base"], "toy/base"), (["state_space/base"], "Its runs are")):
        with pytest.raises(SharkCalcError, match=remedy):
            models.trajectory_figure(report, runs)


def test_runs_that_end_in_different_years_say_so(open_with):
    report = open_with(TOY + "status: {}\nrebuilding: {horizons: [1, 5]}\n", with_production=True)
    indices = report.project.directory / "indices.csv"
    indices.write_text("".join(indices.read_text().splitlines(keepends=True)[:-4]))
    report = Report.open(report.project.directory)
    assert review.status_sentence(report).startswith("In the last year of each run (2019 to 2021)")
    assert [*review.status_table(report).data["Year"]] == ["2021", "2019"]
    assert [*review.kobe_matrix_table(report).data][2:] == ["2020", "2022", "2024", "2026"]


def test_a_catch_limit_in_another_unit_names_it(open_with):
    report = open_with("rebuilding: {probability: 0.95}\n", with_production=True)
    fit = report.fit("production")
    shown = review.rebuilding_table(report).data.iloc[0, 4]
    report._fits[Needs("production")] = replace(
        fit, measures=replace(fit.measures, catch_unit="fish")
    )
    assert review.rebuilding_table(report).data.iloc[0, 4] == f"{shown // 1:.0f} fish"
