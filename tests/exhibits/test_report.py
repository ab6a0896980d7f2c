import pytest

from shark_calc import Report
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits import reproduction


def test_a_claim_stands_only_while_the_results_support_it(catch_project, edit):
    def claim():
        report = Report.open(catch_project)
        return report.require(report.number("catch_summary/base/total//maximum") < 100, "is small")

    assert claim() == "is small"
    edit(catch_project / "catch.csv", "2001,", "2001,99")
    with pytest.raises(SharkCalcError, match='no longer support the words "is small"'):
        claim()


def test_a_printed_status_that_has_lost_its_twin_is_still_listed(catch_project):
    report = Report.open(catch_project)
    lost = {"result": "production/base/depletion/2003/mean", "computed": float("nan")}
    report.ledger = report.ledger.query("status == 'differs'").assign(**lost)
    row = reproduction.status_differences_table(report, 2003).data.iloc[0]
    assert row["Result"] == "Largest catch"
    assert row["Gap"] == "–"
