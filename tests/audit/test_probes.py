"""Another model fails the check, however near it is. Other draws of the same model pass."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from shark_calc.audit.drift import compare_results
from shark_calc.audit.probes import OUTLINE, current_probes

SMALL = Path(__file__).parents[1] / "releases/0.1.0/small"
MODELS = {"production", "state_space", "age_structured", "catch_free"}
SETTINGS = "assessment.yml"
QUICK = "sampler: {monte_carlo_error: 0.1}"


@pytest.fixture(scope="module")
def probed(tmp_path_factory):
    """A simulated stock with all four models, and its probes."""
    project = shutil.copytree(SMALL, tmp_path_factory.mktemp("probed") / "stock")
    text = (project / SETTINGS).read_text("utf-8")
    text = text.replace("peels: 5", "peels: 1").replace("restarts: 3", "restarts: 0")
    (project / SETTINGS).write_text(text, "utf-8")
    probes, warnings = current_probes(project)
    assert not warnings
    return project, probes


@pytest.fixture
def stock(probed, tmp_path):
    return shutil.copytree(probed[0], tmp_path / "stock")


def moved(probed, stock):
    return compare_results(probed[1], current_probes(stock)[0]).drop(OUTLINE, errors="ignore").index


def analyses(addresses):
    return {address.partition("/")[0] for address in addresses}


def test_every_analysis_that_draws_has_probes(probed):
    sampled = {*MODELS, "demography", "status", "rebuilding", "diagnostics"}
    assert analyses(a for a in probed[1].index if not a.endswith("/given")) == sampled


def test_other_draws_and_other_words_move_no_probe(probed, stock, edit):
    edit(stock / SETTINGS, "seed: 1", "seed: 2")
    edit(stock / SETTINGS, "simulated-catch.csv, as supplied", "Logbooks")
    edit(stock / SETTINGS, "    bmsy_over_k: *shape", "    bmsy_over_k: *shape\n    label: NUTS")
    edit(stock / SETTINGS, "    label: NUTS", "    label: NUTS\n    sampler: {draws: 2000}")
    edit(stock / SETTINGS, "demography:\n  base: {}", "demography:\n  base: {draws: 50000}")
    assert compare_results(probed[1], current_probes(stock)[0]).empty


def test_the_order_of_rows_and_of_horizons_moves_no_probe(stock, edit):
    index = stock / "data/inputs/simulated-index.csv"
    table = pd.read_csv(index).assign(Trawl=lambda rows: rows["Logbook"][::-1].to_numpy() + 1)
    edit(stock / SETTINGS, ", cv_file: data/inputs/simulated-cv.csv", "")
    edit(stock / SETTINGS, "default_cv: null", "default_cv: 0.2")
    edit(stock / SETTINGS, "[Logbook, Survey]", "[Logbook, Trawl, Survey]")
    edit(stock / SETTINGS, "probability: 0.5", "horizons: [5, 10]")
    table.to_csv(index, index=False)
    before = current_probes(stock)[0]
    table[["Year", "Trawl", "Logbook"]][::-1].to_csv(index, index=False)
    edit(stock / SETTINGS, "[5, 10]", "[10, 5]")
    assert [*compare_results(before, current_probes(stock)[0]).index] == [OUTLINE]


@pytest.mark.parametrize(
    ("file", "old", "new", "address"),
    [
        (SETTINGS, "&shape 0.5", "&shape 0.50000000001", "state_space/base/bmsy_over_k//given"),
        (
            SETTINGS,
            "f_limit: 1 ",
            "f_limit: 1.00000000001 ",
            "status/production.base/f_limit//given",
        ),
        (
            "data/inputs/simulated-cv.csv",
            "1990,0.15",
            "1990,0.15000000001",
            "indices/base/indices.cv/1990 Logbook/given",
        ),
    ],
)
def test_a_given_number_may_not_move_at_all(probed, stock, edit, file, old, new, address):
    edit(stock / file, old, new)
    assert address in moved(probed, stock)


def test_a_choice_that_is_no_number_moves_its_models_density(probed, stock, edit):
    uniform = "    bmsy_over_k: *shape\n    likelihood: {catchability: uniform}"
    edit(stock / SETTINGS, "    bmsy_over_k: *shape", uniform)
    assert "state_space/base/log_density/1/value" in moved(probed, stock)


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("production.dynamics.ProductionCurve.production", {"production", "state_space"}),
        ("production.dynamics.ProductionCurve.fmsy", {"production", "state_space", "status"}),
        ("production.state_space.model.observation_variances", {"state_space"}),
        ("production.projection.ProcessError.multipliers", {"production", "state_space"}),
        ("age_structured.posterior.AgeStructuredPosterior.log_likelihood", {"age_structured"}),
        ("catch_free.posterior.prior_penalty", {"catch_free"}),
    ],
)
def test_an_equation_that_is_a_ten_thousandth_off_is_caught(
    probed, stock, monkeypatch, function, expected
):
    from pydoc import locate

    exact = locate(f"shark_calc.models.{function}")
    monkeypatch.setattr(f"shark_calc.models.{function}", lambda *a: 1.0001 * exact(*a))
    shutil.rmtree(stock / "_results")
    found = analyses(moved(probed, stock))
    assert found >= expected and found & MODELS == expected & MODELS


def test_a_prior_hidden_by_the_monte_carlo_error_fails_the_check(simulated_stock, cli, edit):
    directory = simulated_stock(base=QUICK)
    cli("check", directory, "--accept")
    edit(directory / SETTINGS, "format: 1\n", "format: 1\nseed: 2\n")
    assert cli("check", directory)[0] == 0
    edit(directory / SETTINGS, "mean: 0.15", "mean: 0.15015")
    code, printed = cli("check", directory)
    assert (code, "priors.r.mean//given: 0.15 -> 0.15015 (+0.10%)" in printed) == (1, True), printed
