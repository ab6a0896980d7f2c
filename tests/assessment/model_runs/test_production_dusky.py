"""The shipped runs against the numbers printed by Cortés et al. (2006)."""

import pytest

from shark_calc.exhibits import production


@pytest.mark.parametrize(
    ("run", "k", "early_catch", "biomass"),
    [
        ("method_1", 12_776_691, 441_145, 2_673_046),
        ("method_10", 14_600_143, 303_052, 5_252_314),
        ("no_vims", 9_289_419, 192_640, 711_238),
        ("commercial", 9_567_914, 209_324, 706_179),
        ("recreational", 9_288_098, 189_404, 727_341),
        ("spreadsheet", 10_853_103, 310_391, 1_655_540),
    ],
)
def test_printed_means_are_reproduced_within_3_percent(dusky, run, k, early_catch, biomass):
    found = [
        dusky.number(f"production/{run}/{name}/mean") for name in ("K/", "C0/", "biomass/2003")
    ]
    assert found == pytest.approx([k, early_catch, biomass], rel=0.03)


def test_the_spreadsheet_reproduces_productivity(dusky):
    found = [dusky.number(f"production/spreadsheet/{name}//mean") for name in ("r", "MSY")]
    assert found == pytest.approx([0.020, 52_274], rel=0.03)


def test_overfishing_in_2003_depends_on_the_conventions(dusky):
    def means(run):
        return [dusky.number(f"production/{run}/{x}/2003/mean") for x in ("depletion", "f_ratio")]

    assert means("as_written") == pytest.approx([0.204, 0.70], rel=0.03)
    assert means("base")[1] == pytest.approx(1.70, rel=0.03)


def test_only_the_single_t_distribution_fails_a_check(dusky):
    runs = dusky.scenarios("production")
    checks = {run: dusky.output("production", run).frames["convergence"] for run in runs}
    assert [run for run in runs if not checks[run]["passed"].all()] == ["multivariate_t"]


def test_an_r_that_its_inferred_prior_fixes_is_never_counted_as_reproduced(dusky):
    rows = dusky.ledger.query("source == 'dusky' and item.str.startswith('Table 4') and row == 'r'")
    counted = rows.loc[rows["status"] == "reproduced", "column"]
    assert list(counted) == ["Spreadsheet, mean", "Spreadsheet, CV"]


def test_a_printed_mean_that_is_not_scored_is_still_shown(dusky):
    table = production.posterior_table(dusky, ["base", "spreadsheet"], printed=True)
    cells = table.data.set_index("Quantity")
    assert cells.loc["r", "Reconstructed: Printed"] == "0.023"
    assert cells.loc["C0", "Spreadsheet: Printed"] == "310"
