"""Rows that begin with "#", and numbers whose point may mark thousands."""

import pytest

from shark_calc.inputs.problems import InputError


def sets(*labels, header="set"):
    rows = (f"{label},2001,{sharks}\n" for sharks, label in enumerate(labels))
    return f"{header},year,sharks\n" + "".join(rows)


@pytest.mark.parametrize("label", ["# B2", "#B2", "## B2", "#", "# 12"])
def test_a_set_that_is_commented_out_is_left_out_and_quoted(read_text, label):
    frame, said = read_text(sets("B1", label, "B3"), "set_records")
    assert frame["sharks"].tolist() == ["0", "2"]
    assert f'line 3 is left out, as commented out: "{label} 2001 1"' in said


@pytest.mark.parametrize("mark", ["#", "# ", "## "])
def test_years_may_be_commented_out_even_if_most_are(read_text, mark):
    frame, said = read_text(f"year,catch\n{mark}1999,8\n{mark}2000,9\n2001,150\n", "catch")
    assert (frame["catch"].tolist(), "lines 2, 3 are left out" in said) == ([150], True)


@pytest.mark.parametrize("fleets", [("#Gillnet", "#Trawl"), ("#Net 1", "#Net 2")])
def test_fleets_may_be_commented_out_even_if_most_are(read_text, fleets):
    rows = (f"{fleet},{year},5\n" for fleet in ("Line", *fleets) for year in (2001, 2002))
    frame, said = read_text("fleet,year,catch\n" + "".join(rows), "catch")
    assert (frame["catch"].sum(), "lines 4, 5, 6, 7 are left out" in said) == (10, True)


def test_tags_with_letters_are_data_if_most_rows_have_one(read_text):
    assert len(read_text(sets("#A11", "#A12", "untagged"), "set_records")[0]) == 3


@pytest.mark.parametrize("labels", [("#11", "#12", "#A13"), ("# 11", "# 12", "# 13")])
def test_tags_that_all_begin_with_a_hash_are_data(read_text, labels):
    frame, said = read_text(sets(*labels, header="# tag"), "set_records")
    assert (frame["# tag"].tolist(), said) == (list(labels), "")


def test_a_tag_among_other_labels_is_kept_and_can_be_commented_out(read_text):
    frame, said = read_text(sets("A1", "#12", "A2", "# #13"), "set_records")
    assert frame["set"].tolist() == ["A1", "#12", "A2"]
    assert "line 3 is read as data" in said and "line 5 is left out" in said


def test_a_setting_overrules_the_judgement(read_text):
    content = sets("11", "#12", "13")
    assert len(read_text(content, "set_records")[0]) == 2
    frame, said = read_text(content, "set_records", hash_is_data=True)
    assert (len(frame), said) == (3, "")


@pytest.mark.parametrize(
    "content",
    ["# year,catch\n2001,5\n", "#year,catch\nyear,catch\n2001,5\n", "year,catch\n2001,5,# new\n"],
)
def test_a_hash_in_a_header_or_after_a_row_loses_no_value(read_text, content):
    assert read_text(content, "catch")[0]["catch"].tolist() == [5]


def test_a_spreadsheets_error_is_no_remark(read_text):
    with pytest.raises(InputError, match='"#REF!" is not a whole number'):
        read_text("year,catch\n2001,5\n#REF!,6\n2003,7\n", "catch")


@pytest.mark.parametrize("delimiter", "\t|,")
def test_a_point_that_may_mark_thousands_is_asked_about(read_text, delimiter):
    content = "year catch\n2001 871\n2002 961\n2003 1.032\n".replace(" ", delimiter)
    with pytest.raises(InputError, match=r'line 4, column "catch": "1.032" could be 1.032 or 1032'):
        read_text(content, "catch")
    assert read_text(content, "catch", decimal=",")[0]["catch"].tolist() == [871, 961, 1032]


@pytest.mark.parametrize("values", [(1.032, 2, 3.417), (1.032, 961, 0.5), (871.125, 961, 640.032)])
def test_three_decimals_alone_are_no_reason_to_ask(read_text, values):
    rows = "".join(f"{year}\t{value}\n" for year, value in enumerate(values, 2001))
    assert read_text(f"year\tindex\n{rows}", "indices")[0]["index"].tolist() == list(values)


def test_a_catch_whose_every_point_may_mark_thousands_is_doubted(read_text):
    content = "year\tLine\tNet\n2001\t1.032\t516\n2002\t1.085\t542\n"
    assert '"1.032" is read with a decimal point' in read_text(content, "catch")[1]
    assert read_text(content.replace("542", "54.2"), "catch")[1] == ""
    frame, said = read_text(content, "catch", decimal=",")
    assert (frame["catch"].sum(), said) == (3175, "")
