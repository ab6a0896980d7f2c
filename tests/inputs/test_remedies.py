"""A message names the true cause, and following it gives the right table."""

import re

import pytest
import yaml

from shark_calc.inputs.problems import InputError


@pytest.mark.parametrize(
    ("kind", "content", "cause", "values"),
    [
        (
            "indices",
            "year,fleet,est\n2001,Line,2\n2002,Line,1\n2001,Net,6\n",
            '"fleet" seems to name the series',
            [2, 1, 6],
        ),
        (
            "catch",
            "year,gear,landings\n2001,Line,120\n2001,Net,30\n",
            '"gear" seems to name the fleet',
            [120, 30],
        ),
        ("catch", "year,fleet,value\n2001,A,120\n2001,B,30\n", '"value" to "catch"', [120, 30]),
        (
            "catch",
            "time_end,time_start,catch\n## 2001,2000,9\n2002,2001,5\n2003,2002,6\n2004,2003,7\n",
            '"time_start" seems to hold the years',
            [5, 6, 7],
        ),
    ],
)
def test_columns_under_other_names_are_pointed_out(read_text, kind, content, cause, values):
    with pytest.raises(InputError, match=cause) as refusal:
        read_text(content, kind)
    options = yaml.safe_load(re.search("`(columns: .*)`", str(refusal.value))[1])
    frame, _ = read_text(content, kind, **options)
    assert frame["catch" if kind == "catch" else "index"].tolist() == values


def test_choosing_the_column_of_values_gets_the_same_advice(read_text):
    with pytest.raises(InputError, match='Rename "value" to "catch"'):
        read_text("year,fleet,value\n2001,A,120\n2001,B,30\n", "catch", only=["value"])


def test_a_header_that_lacks_the_others_unit_is_named(read_text):
    with pytest.raises(InputError, match=r'"Net": this header has no unit, but "Line \(t\)" has'):
        read_text("year,Line (t),Net\n2001,120,30\n", "catch")


def test_months_are_not_taken_for_repeats(read_text):
    with pytest.raises(InputError, match=r'(?s)one for each "month".*Add them up'):
        read_text("year,month,catch\n2001,1,5\n2001,2,6\n2002,1,4\n", "catch")


def test_fleets_name_the_indices_beside_a_column_of_cpue(read_text):
    frame, said = read_text("year,fleet,catch,cpue\n2001,A,120,2\n2001,B,30,6\n", "indices")
    assert frame[["series", "index"]].to_numpy().tolist() == [["A", 2], ["B", 6]]
    assert '"fleet" seems to name the series' in said
