"""An author's DataFrame as a table, and marking one as an exhibit."""

import re

import numpy as np
import pandas as pd
import pytest
from great_tables import GT
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from shark_calc import exhibit
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.table_grid import read_grid

CATCH = pd.DataFrame(
    {"year": [2001, 2001, 2002], "gear": ["line", "net", "line"], "t": [1.5, 2.0, 3.0]}
)


def grid(frame):
    return read_grid(exhibit(frame).gt.as_raw_html())


def rows(frame):
    table = grid(frame)
    return [[cell.text for cell in row] for row in table.head + table.body]


def column(values, name="x"):
    return [row[-1] for row in rows(pd.DataFrame({name: values}))[1:]]


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([1999, 2110], ["1999", "2110"]),
        ([2110.0, np.nan], ["2110", ""]),
        ([950, 1234567], ["950", "1,234,567"]),
        (pd.array([3, None], dtype="Int64"), ["3", ""]),
        ([2**62 + 1], ["4,611,686,018,427,387,905"]),
        ([-0.25, 1.5], ["−0.25", "1.50"]),
        ([1 / 3, np.inf], ["0.333333", "∞"]),
        ([8818289.123456, 7e6], ["8,818,289", "7,000,000"]),
        ([2.5e-9, 0], ["2.5 × 10⁻⁹", "0"]),
        (np.float32([0.1]), ["0.1"]),
        ([True, False], ["True", "False"]),
        (pd.to_datetime(["2003-05-01", None]), ["2003-05-01", ""]),
        (pd.to_datetime(["2003-05-01 06:30"]), ["2003-05-01 06:30:00"]),
        (pd.Categorical(["net", None]), ["net", ""]),
        (["net", 0.1 + 0.2, None, [1, 2]], ["net", "0.3", "", "[1, 2]"]),
        ([None, None], ["", ""]),
    ],
)
def test_values_read_as_they_do_in_a_report(values, texts):
    assert column(values) == texts


def test_an_identifier_has_no_thousands_separator():
    assert column([123456], "tag_id") == ["123456"]
    assert column([123456], "hybrid") == ["123,456"]


@settings(max_examples=60, deadline=None)
@given(st.lists(st.floats(-1e18, 1e18) | st.floats(-10, 10), min_size=1, max_size=4))
def test_no_number_is_less_exact_than_pandas_shows_it(values):
    def read(text):
        plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")
        return float(text.replace(" × 10", "e").translate(plain))

    theirs = map(float, pd.DataFrame({"x": values}).to_string(index=False).split()[1:])
    for value, ours, pandas in zip(values, map(read, column(values)), theirs, strict=True):
        assert abs(ours - value) <= abs(pandas - value) + 1e-12 * abs(value)


def test_the_index_is_shown_unless_it_only_counts_the_rows():
    assert rows(CATCH)[:2] == [["year", "gear", "t"], ["2001", "line", "1.5"]]
    assert rows(CATCH.set_index("year")) == rows(CATCH)
    assert rows(pd.Series([5, 6], range(2001, 2003))) == [
        ["", "value"],
        ["2001", "5"],
        ["2002", "6"],
    ]
    assert rows(pd.Series([5], name="n").rename_axis("age")) == [["age", "n"], ["0", "5"]]


def test_a_first_column_of_words_or_years_names_the_rows():
    roles = [grid(CATCH[[first, "t"]]).body[0][0].role for first in ("year", "gear")]
    assert roles == ["stub", "stub"]
    assert grid(CATCH[["t", "year"]]).body[0][0].role == "data"


def test_outer_row_labels_are_not_repeated():
    assert [row[:2] for row in rows(CATCH.set_index(["year", "gear"]))] == [
        ["year", "gear"],
        ["2001", "line"],
        ["", "net"],
        ["2002", "line"],
    ]


def test_levels_of_columns_become_spanners_in_the_frames_order():
    labels = [("a", "x", "1"), ("a", "x", "2"), ("b", "x", "1"), ("a", "y", "1"), ("n", "", "")]
    table = grid(pd.DataFrame([range(5)], columns=pd.MultiIndex.from_tuples(labels)))
    above = [
        [c.text for row in table.head for c in row if c.text and 0 <= at - c.column < c.colspan]
        for at in range(5)
    ]
    assert above == [list(filter(None, label)) for label in labels]
    assert [cell.text for cell in table.body[0]] == list("01234")


def test_a_pivot_says_what_its_columns_are():
    table = CATCH.pivot(index="year", columns="gear", values="t")
    assert rows(table)[:2] == [["year", "gear"], ["line", "net"]]


def test_columns_may_share_a_name():
    frame = pd.DataFrame([[1, "a"]], columns=["n", "n"], index=pd.Index([7], name="n"))
    assert rows(frame) == [["n", "n", "n"], ["7", "1", "a"]]
    assert exhibit(frame).data.to_numpy().tolist() == [[7, 1, "a"]]


def test_an_empty_frame_says_so():
    assert rows(CATCH.iloc[:0]) == [["year", "gear", "t"], ["No rows", "", ""]]
    assert rows(pd.DataFrame())[-1] == ["No rows"]


@pytest.mark.parametrize("text", ["<b>a</b> &amp;", "*a* $x$", "B_{0} {{m^2}}", "@tbl-catch"])
def test_text_is_never_markup(text):
    frame = pd.DataFrame([[text]], pd.Index([text], name=text), pd.Index([text], name=text))
    table = grid(frame)
    runs = [run for row in table.head + table.body for cell in row for run in cell.runs]
    assert [run | {"text": run["text"].replace("\u200b", "")} for run in runs] == [
        {"text": text}
    ] * 5


def test_a_table_offers_its_own_data_or_those_given():
    assert exhibit(CATCH.set_index(["year", "gear"])).data.equals(CATCH)
    assert exhibit(GT(CATCH).fmt_percent("t")).data.equals(CATCH)
    assert exhibit(CATCH.head(1), data=CATCH).data.equals(CATCH)
    assert exhibit(CATCH, wide=True).wide


@pytest.mark.parametrize(
    ("thing", "options", "message"),
    [
        (Figure(), {"alt": "It fell."}, "needs `data`"),
        (Figure(), {"data": CATCH, "alt": " "}, "needs `alt`"),
        (Figure(), {"data": [1], "alt": "It fell."}, "not list"),
        (Figure(), {"data": CATCH, "alt": "It fell.", "wide": True}, "figsize"),
        (CATCH, {"alt": "It fell."}, "caption"),
        ([1, 2], {}, "not list"),
        (pd.DataFrame(np.zeros((1, 60))), {}, "60 columns"),
        (GT(pd.DataFrame({"x": ["1 2 3"]})).fmt_nanoplot("x"), {}, "holds drawings"),
    ],
)
def test_what_cannot_be_an_exhibit_is_refused_with_a_remedy(thing, options, message):
    with pytest.raises(SharkCalcError, match=re.escape(message)):
        exhibit(thing, **options)
