import pytest

from shark_calc import Report
from shark_calc.errors import SharkCalcError


def test_a_claim_stands_only_while_the_results_support_it(catch_project, edit):
    def claim():
        report = Report.open(catch_project)
        return report.require(report.number("catch_summary/base/total//maximum") < 100, "is small")

    assert claim() == "is small"
    edit(catch_project / "catch.csv", "2001,", "2001,99")
    with pytest.raises(SharkCalcError, match='no longer support the words "is small"'):
        claim()
