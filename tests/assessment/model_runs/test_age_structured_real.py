"""The age-structured model on real data: the dusky shark's printed results, and sandbar sharks."""

import shutil

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.inference.model_checks import runs_test

SANDBAR = """\
catch:
  base:
    table: {file: sandbar_ss3_catch.csv, source: Peterson et al.}
    unit_factors: {thousands: 20}  # assumed: 20 kg a fish
indices:
  table: {file: sandbar_ss3_indices.csv, source: Peterson et al.}
life_history:
  by_age: {file: sandbar_ss3_life_history.csv, source: Peterson et al.}
selectivity:  # assumed
  curves:
    longline:
      {a50: 6, b: 1.5, fleets: [commercial_gulf, commercial_atlantic], indices: [NMFS_LL_SE]}
    juvenile:
      {a50: 1, b: 1, c50: 12, d: 3,
       fleets: [recreational_mexico, menhaden_discards], indices: [LPS]}
age_structured: {base: {}}
"""


@pytest.mark.parametrize(
    ("run", "printed"),
    [("equal", 6_166_336), ("printed_1974", 7_565_651), ("printed_1960", 10_102_992)],
)
def test_virgin_biomass_is_that_of_table_4_11(dusky, run, printed):
    found = dusky.number(f"age_structured/{run}/virgin_biomass//mode")
    assert found == pytest.approx(printed, rel=0.03)


def test_every_printed_cell_is_computed(dusky):
    cells = {"4.10": 12, "4.11": 17, "4.12": 60, "4.13": 20, "4.14": 45}
    ledger = dusky.ledger.query("source == 'dusky'").dropna(subset="computed")
    assert {table: (ledger["item"] == f"Table {table}").sum() for table in cells} == cells


def test_no_result_that_is_fed_in_is_compared_with_print(dusky):
    runs = dusky.project.sections["age_structured"].runs
    compared = dusky.ledger["result"][dusky.ledger["result"].str.startswith("age_structured/")]
    assert len(compared) > 150
    for _, run, quantity, key, _ in compared.str.split("/"):
        assert "stated_rate" not in quantity
        if quantity == "pup_survival":
            assert runs[run].priors.pup_survival.distribution != "fixed"
        if quantity == "historical_catch":
            assert not isinstance(runs[run].historical_catch[key], float)


def test_the_sandbar_files_are_fitted_with_stated_selectivities(shared_data, make_project):
    folder = make_project(SANDBAR)
    for file in shared_data.glob("sandbar_ss3_*.csv"):
        shutil.copy(file, folder)
    output = Report.open(folder).output("age_structured")
    assert output.frames["selectivity"]["stated"].all()
    assert output.frames["convergence"]["passed"].all()
    fit = output.frames["fit"].set_index("series")
    lps, survey = fit.loc["LPS"], fit.loc["NMFS_LL_SE"]
    observed, weights = np.log(lps["observed"]), lps["log_sd"] ** -2
    misfit = np.cov(observed - np.log(lps["predicted"]), aweights=weights)
    assert misfit < np.cov(observed, aweights=weights)  # better than a flat line
    # The survey rises faster than this stock can, and the runs test must show that.
    assert runs_test(np.log(survey["observed"] / survey["predicted"]).to_numpy()) < 0.05
    assert output.number("depletion", "median", 2015) < 0.5


def test_the_ledger_says_which_rows_were_given_the_printed_catches(dusky):
    rows = dusky.ledger.query("source == 'dusky' and item == 'Table 4.11'")
    given = rows["result"].str.startswith("age_structured/printed_")
    assert given.sum() == 6
    assert rows["column"].str.contains("given the printed catches").equals(given)
