"""The drift check, as CI and an analyst meet it."""

import shutil

import pandas as pd
import pytest

from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.inputs.schemas import SCHEMA_FOLDER

PRINTED = "data/published/paper/tables.csv"


@pytest.fixture
def accepted(catch_project, cli):
    assert cli("check", catch_project, "--accept")[0] == 0
    return catch_project


def test_without_a_baseline_it_fails_and_says_how_to_make_one(catch_project, cli):
    code, printed = cli("check", catch_project)
    assert (code, "check --accept" in printed) == (1, True), printed
    assert not (catch_project / "data/baseline.csv").exists()


def test_the_first_baseline_is_counted_and_not_listed(catch_project, cli):
    code, printed = cli("check", catch_project, "--accept")
    count = len(pd.read_csv(catch_project / "data/baseline.csv"))
    assert (code, f"Accepted {count} results" in printed) == (0, True), printed
    assert "->" not in printed and ": new" not in printed


def test_an_unchanged_project_passes_also_from_nothing(accepted, cli):
    shutil.rmtree(accepted / "_results")
    code, printed = cli("check", accepted)
    assert (code, "No drift" in printed) == (0, True), printed
    ledger = pd.read_csv(accepted / "_results/ledger.csv")
    assert ",".join(ledger) == "source,item,row,column,published,computed,status,reason"
    assert ledger["status"].tolist() == ["reproduced", "differs", "transcribed"]
    assert ledger["computed"].tolist()[:2] == [25, 40]
    assert ledger.at[1, "reason"] == "unexplained"


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("catch.csv", "10.0", "10.01", "total/2000/value: 10 t -> 10.01 t (+0.10%)"),
        ("catch.csv", "10.0", "14.0", "Mean catch: reproduced (printed 25.0) -> differs"),
        ("catch.csv", "40.0", "45.0", "Largest catch: differs (printed 45.0) -> reproduced"),
        ("catch.csv", "40.0\n", "40.0\n2004,25.0\n", "total/2004/value: new (25)"),
        ("catch.csv", "2000,10.0\n", "", "total/2000/value: no longer computed"),
        ("assessment.yml", "test shark", "test shark, unit: kg", "25 t -> 25 kg"),
        (PRINTED, "25.0", "26.0", "reproduced (printed 25.0) -> differs (printed 26.0)"),
        (PRINTED, "45.0", "40.0", "differs (printed 45.0) -> reproduced (printed 40.0)"),
        (PRINTED, "45.0", "46.0", "differs (printed 45.0) -> differs (printed 46.0)"),
        (PRINTED, "310", "311", "transcribed (printed 310) -> transcribed (printed 311)"),
        (PRINTED, "Sets", "Trips", "Sets: transcribed (printed 310) -> absent"),
    ],
)
def test_a_change_fails_until_it_is_accepted(accepted, cli, edit, file, old, new, words):
    edit(accepted / file, old, new)
    baseline, published = accepted / "data/baseline.csv", accepted / PRINTED
    before = baseline.read_bytes(), published.read_bytes()
    code, printed = cli("check", accepted)
    assert (code, words in printed, baseline.read_bytes()) == (1, True, before[0]), printed
    code, printed = cli("check", accepted, "--accept")
    assert (code, words in printed, published.read_bytes()) == (0, True, before[1]), printed
    assert cli("check", accepted)[0] == 0


def test_a_published_value_changes_no_computed_one(accepted, cli, edit):
    computed = (accepted / "_results/results.csv").read_bytes()
    edit(accepted / PRINTED, "25.0", "2500")
    shutil.rmtree(accepted / "_results")
    assert cli("check", accepted)[0] == 1
    assert (accepted / "_results/results.csv").read_bytes() == computed
    assert pd.read_csv(accepted / "_results/ledger.csv").at[0, "computed"] == 25


def test_a_changed_constant_reruns_its_job_alone_and_fails(simulated_stock, cli, start_cli, edit):
    directory = simulated_stock(base="sampler: {monte_carlo_error: 0.05}")
    cli("check", directory, "--accept")
    cache = directory / "_results/cache"
    before = set(cache.iterdir())
    copy = directory / "code"
    shutil.copytree(PACKAGE, copy / "shark_calc")
    shutil.copytree(SCHEMA_FOLDER, copy / "schemas")
    dynamics = copy / "shark_calc/models/production/dynamics.py"
    edit(dynamics, "r * depletion * (1 - depletion)\n", "r * depletion * (1.1 - depletion)\n")
    process = start_cli("check", directory, code=copy)
    printed = process.communicate()[0]
    assert (process.returncode, "Drift" in printed) == (1, True), printed
    changes = (directory / "_results/drift.txt").read_text(encoding="utf-8").splitlines()
    assert {change.split("/")[0] for change in changes} == {"production"}
    assert len(set(cache.iterdir()) - before) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("total//mean", "totl//mean", 'Did you mean "catch_summary/base/total//mean"'),
        ("mean,arithmetic", "mean,", 'line 2, column "tolerance"'),
        ("25.0", "about 25", '"about 25" cannot be compared'),
        ("The logbooks are unpublished.", "", 'line 4, column "reason"'),
        ("Largest catch", "Mean catch", "also on line 2"),
    ],
)
def test_a_bad_published_row_is_bad_input(accepted, cli, edit, old, new, words):
    edit(accepted / PRINTED, old, new)
    code, printed = cli("check", accepted, "--accept")
    assert (code, words in printed) == (2, True), printed


def test_every_bad_published_file_is_named_at_once(accepted, cli, edit):
    other = accepted / "data/published/paper/text.csv"
    shutil.copy(accepted / PRINTED, other)
    code, printed = cli("check", accepted)
    assert (code, f"also in {PRINTED}" in printed) == (2, True), printed
    edit(accepted / PRINTED, "mean,arithmetic", "mean,exact")
    edit(other, "maximum,arithmetic", "maximum,loose")
    code, printed = cli("check", accepted)
    assert (code, "tables.csv, line 2" in printed, "text.csv, line 3" in printed) == (2, True, True)


def test_a_damaged_baseline_is_never_taken_for_a_good_one(accepted, cli, edit):
    edit(accepted / "data/baseline.csv", "mc_error\n", "mc_error\n<<<<<<< HEAD\n")
    for options in ((), ("--accept",)):
        code, printed = cli("check", accepted, *options)
        assert (code, "line 2" in printed, "version control" in printed) == (2, True, True), printed


def test_a_lost_record_of_statuses_is_drift(accepted, cli):
    (accepted / "data/baseline-ledger.csv").unlink()
    code, printed = cli("check", accepted)
    assert (code, "absent -> reproduced" in printed) == (1, True), printed


@pytest.mark.parametrize("name", ["NA", "#1", "Pêche; côtière", '"Gulf, east"', "1.5", "Total"])
def test_any_name_of_a_series_survives_the_baseline(make_project, own_cache, cli, name):
    rows = "".join(f"{year},{name},{year % 7 + 1},0.2\n" for year in range(2000, 2006))
    directory = make_project(
        "indices: {table: {file: i.csv, source: invented}}",
        {"i.csv": f"year,series,index,cv\n{rows}"},
    )
    assert cli("check", directory, "--accept")[0] == 0
    code, printed = cli("check", directory)
    assert code == 0, printed


def test_a_project_without_results_cannot_pass(make_project, own_cache, cli):
    code, printed = cli("check", make_project(), "--accept")
    assert (code, "no results" in printed) == (1, True), printed


def drop_rows(path, words):
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    path.write_text("".join(line for line in lines if words not in line), encoding="utf-8")
    return sum(words in line for line in lines)


@pytest.mark.parametrize("has_probes", [True, False])
def test_results_that_a_release_adds_are_named_and_pass(accepted, cli, edit, has_probes):
    added = drop_rows(accepted / "data/baseline.csv", "catch_summary,")
    if not has_probes:
        (accepted / "data/baseline-probes.csv").unlink()
    edit(accepted / "assessment.yml", "source: invented", "source: reworded")
    code, printed = cli("check", accepted)
    assert (code, f"{added} new results" in printed, "--accept" in printed) == (0, True, True)
    assert "catch_summary/base/total//mean: new (25)" in printed


def test_results_that_the_project_adds_fail(accepted, cli):
    with (accepted / "assessment.yml").open("a") as settings:
        settings.write("  scenarios: {again: {fleets: [total]}}\n")
    code, printed = cli("check", accepted)
    assert (code, "catch/again/catch/2000/value: new (10)" in printed) == (1, True), printed


def test_a_published_result_that_vanishes_is_drift_and_can_be_accepted(catch_project, cli, edit):
    with (catch_project / PRINTED).open("a") as printed_values:
        printed_values.write("paper,Table 3,2000,,10.0,catch/base/catch/2000/value,arithmetic,,\n")
    cli("check", catch_project, "--accept")
    edit(catch_project / "catch.csv", "2000,10.0\n", "")
    code, printed = cli("check", catch_project)
    assert (code, "data/published" in printed) == (1, False), printed
    assert "Table 3, 2000: reproduced (printed 10.0) -> not computed" in printed
    assert [cli("check", catch_project, *options)[0] for options in (["--accept"], [])] == [0, 0]


@pytest.mark.parametrize("name", ["=1+1", "+1+1", "-1+1", "@SUM(A1)"])
def test_no_written_table_holds_a_formula(make_project, own_cache, cli, name):
    directory = make_project(
        "catch: {base: {table: {file: c.csv, source: invented}}}",
        {
            "c.csv": f"year,fleet,catch\n2000,{name},1\n2001,{name},2\n",
            PRINTED: "source,item,row,column,published,result,tolerance,erratum,reason\n"
            f"paper,Table 1,{name},,-1,catch_summary/base/total//mean,arithmetic,,\n",
        },
    )
    assert [cli("check", directory, *options)[0] for options in (["--accept"], [])] == [0, 0]
    for file in ("_results/results", "_results/ledger", "data/baseline", "data/baseline-ledger"):
        cells = {*pd.read_csv(directory / f"{file}.csv", dtype=str).to_numpy().ravel()}
        assert f"'{name}" in cells and name not in cells
    # The first release wrote such a name as it stood.
    baseline = directory / "data/baseline.csv"
    baseline.write_text(baseline.read_text().replace(f"'{name}", name))
    assert cli("check", directory)[0] == 0
