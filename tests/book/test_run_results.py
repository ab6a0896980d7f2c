"""The short names that the dusky chapters use for results."""

import pytest

from chapters.dusky.results import RunResults
from shark_calc import Report
from shark_calc.errors import SharkCalcError


def test_a_name_without_a_year_follows_the_data(catch_project, edit):
    def catch():
        return RunResults(Report.open(catch_project), "catch_summary/base")

    assert (catch().number("total"), catch().number("total/2001")) == (40, 20)
    assert catch().mean("total", ".1f").text == "25.0"
    assert catch().published("total//maximum").text == "45.0"
    edit(catch_project / "catch.csv", "2003,40.0\n", "2003,40.0\n2004,5.0\n")
    assert catch().value("total").address == "catch_summary/base/total/2004/value"
    assert catch().number("total") == 5
    with pytest.raises(SharkCalcError, match="No analysis gives"):
        catch().value("totl")
