"""What `update` runs again, and what it keeps."""

import os
import shutil

import pytest

from shark_calc.assessment import update as updating
from shark_calc.assessment.update import update
from shark_calc.errors import AnalysisError

QUICK = "sampler: {monte_carlo_error: 0.1}"
SCENARIO = "  scenarios:\n    survey: {series: [survey], label: Survey}\n"
MODELS = {"production/base", "production/survey"}
MEAN_CATCH = "catch_summary/base/total//mean"


@pytest.fixture
def stock(simulated_stock):
    return simulated_stock(base=QUICK, sections=SCENARIO)


def rerun(directory):
    return set(map(str, update(directory).computed))


def entries(cache):
    return {path.name for path in cache.iterdir() if path.is_file()}


def test_a_change_reruns_only_what_depends_on_it(stock, edit):
    assert rerun(stock) > MODELS
    assert rerun(stock) == set()
    edit(stock / "catch.csv", "2000,20.0", "2000,21.0")
    assert rerun(stock) == {"catch/base", "catch_summary/base", *MODELS}
    edit(stock / "assessment.yml", "series: [survey]", "series: [logbook]")
    assert rerun(stock) == {"production/survey"}
    edit(stock / "assessment.yml", "format: 1\n", "format: 1\nseed: 7\n")
    assert rerun(stock) == MODELS


def test_a_change_of_wording_or_of_layout_reruns_nothing(stock, edit):
    update(stock)
    edit(stock / "assessment.yml", "label: Survey", "label: The survey alone")
    edit(stock / "assessment.yml", "catch.csv, source: simulated", "catch.csv, source: invented")
    edit(stock / "catch.csv", "year,catch\n", "Landings\n\nYear,Catch\n")
    assert rerun(stock) == set()


def test_a_rerun_stops_where_an_output_comes_out_the_same(stock, edit):
    edit(stock / "assessment.yml", "indices:\n", "indices:\n  default_cv: 0.3\n")
    update(stock)
    edit(stock / "assessment.yml", "default_cv: 0.3", "default_cv: 0.4")  # No value lacks a CV.
    assert rerun(stock) == {"indices/base"}


def test_two_processes_give_the_results_that_one_does(stock, monkeypatch):
    update(stock)
    alone = (stock / "_results/results.csv").read_bytes()
    shutil.rmtree(stock / "_results")
    monkeypatch.setenv("SHARK_CALC_WORKERS", "2")
    assert rerun(stock) > MODELS
    assert (stock / "_results/results.csv").read_bytes() == alone


def test_a_failure_stops_no_other_job_and_is_not_cached(stock, edit):
    edit(stock / "assessment.yml", "series: [survey]", "first_year: 1990")
    for _ in range(2):
        with pytest.raises(AnalysisError, match=r"^production/survey failed\. The model starts"):
            update(stock)
    edit(stock / "assessment.yml", "first_year: 1990", "series: [survey]")
    assert rerun(stock) == {"production/survey"}


def test_an_edited_results_file_is_written_again(catch_project, edit):
    update(catch_project)
    results = catch_project / "_results/results.csv"
    written = results.read_bytes()
    edit(results, "mean,25,", "mean,26,")
    assert rerun(catch_project) == set()
    assert results.read_bytes() == written


@pytest.mark.parametrize("moment", ["one_at_a_time", "validate_project"])
def test_a_table_saved_during_a_command_leaves_no_stale_result(catch_project, edit, moment):
    """The table changes while the command waits for its turn, or just before it is read."""
    original = getattr(updating, moment)

    def save_first(*arguments):
        edit(catch_project / "catch.csv", "40.0", "80.0")
        return original(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updating, moment, save_first)
        assert update(catch_project).results.at[MEAN_CATCH, "value"] == 35
    edit(catch_project / "catch.csv", "80.0", "40.0")
    assert update(catch_project).results.at[MEAN_CATCH, "value"] == 25


def test_the_cache_keeps_only_what_is_in_use(catch_project, edit, cli):
    cache = catch_project / "_results/cache"
    cli("check", catch_project, "--accept")
    for name, age in ((".old.tmp", 0), (".being-written.tmp", None), ("notes.txt", 0)):
        (cache / name).touch()
        os.utime(cache / name, None if age is None else (age, age))
    edit(catch_project / "catch.csv", "40.0", "80.0")
    cli("check", catch_project, "--accept")
    keys = update(catch_project).keys.values()
    assert entries(cache) == {*keys, ".being-written.tmp", "notes.txt"}
    assert len(entries(cache / "ledger")) == 1


def test_a_shared_cache_is_not_pruned(catch_project, edit, monkeypatch):
    monkeypatch.setenv("SHARK_CALC_CACHE", str(catch_project / "shared"))
    update(catch_project)
    edit(catch_project / "catch.csv", "40.0", "80.0")
    assert rerun(catch_project)
    edit(catch_project / "catch.csv", "80.0", "40.0")
    assert rerun(catch_project) == set()
