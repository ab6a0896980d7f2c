import io
import os
import time

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.reading.grids import SIZE_LIMIT_MB
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table

CLEAN = "year,series,index,cv\n1990,Bahía,4963,0.25\n1991,Bahía,,\n1992,Bahía,12.5,0.5\n"
EXPECTED = [(1990, "Bahía", 4963.0, 0.25), (1992, "Bahía", 12.5, 0.5)]


def read(folder, content, kind="indices", warnings=None, **options):
    (folder / "table").write_bytes(content.encode() if isinstance(content, str) else content)
    table = Table(file="table", source="test", **options).of_kind(kind)
    return read_table(folder, table, ([] if warnings is None else warnings).append)


def rows(frame):
    return list(frame.dropna().itertuples(index=False, name=None))


def refusal(folder, content, kind="indices", **options):
    with pytest.raises(InputError) as raised:
        read(folder, content, kind, **options)
    return str(raised.value)


def workbook(**sheets):
    book = Workbook()
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def case_name(value):
    """A workbook holds the time it was saved, and parallel workers must agree on every name."""
    return "workbook" if value[:2] == b"PK" else repr(value)[-40:]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ",").replace("4963", "4.963"),
        CLEAN.replace("4963", '"4,963"'),
        CLEAN.replace("4963", "4\u00a0963"),
        CLEAN.replace("year,series,index,cv", " YEAR , Series,CPUE, C.V."),
        f"Table 3. Indices, by year\n\n{CLEAN}\n,,,\nSource: a survey, 2006\nNotes follow",
        CLEAN.replace(",,\n", ",-,.\n\n"),
        CLEAN.replace(",,\n", ",NA,NA\n"),
        "Year,Bahía\n1990,4963\n1991,NA\n1992,12.5\n",
        workbook(
            Read_me=[["About"]], Data=[["Title"], [], ["Year", "Series", "Index", "CV"], *EXPECTED]
        ),
    ],
    ids=case_name,
)
def test_each_way_of_saving_gives_the_clean_result(tmp_path, content):
    frame = read(tmp_path, content)
    assert rows(frame) == [row[: frame.shape[1]] for row in EXPECTED]


def test_what_is_left_out_or_guessed_is_said(tmp_path):
    warnings = []
    content = "My catch\nyear,catch,comment\n1990,5,é\n1991,6,\nTotal,11,\n".encode("cp1252")
    assert rows(read(tmp_path, content, "catch", warnings)) == [(1990, 5), (1991, 6)]
    assert "lines 1, 5 are left out" in warnings[0]
    assert "Windows-1252" in warnings[1]
    assert "not used: comment" in warnings[2]


def test_a_stated_encoding_and_decimal_mark_settle_the_doubt(tmp_path):
    content = "year;fleet;catch\n1990;Лов;1,250\n".encode("cp1251")
    assert 'line 2, column "catch": "1,250" could be 1250 or 1.250' in refusal(
        tmp_path, content, "catch"
    )
    frame = read(tmp_path, content, "catch", encoding="cp1251", decimal=",")
    assert rows(frame) == [(1990, "Лов", 1.25)]


def test_cvs_are_joined_on_year_and_series_not_on_order(tmp_path):
    (tmp_path / "cv.csv").write_text("Year,b,A\n1992,0.4,0.3\n1990,0.2,0.1\n1989,9,9\n")
    frame = read(tmp_path, "Year,A,B\n1990,1,2\n1991,,\n1992,3,4\n", cv_file="cv.csv")
    assert rows(frame) == [
        (1990, "A", 1, 0.1),
        (1992, "A", 3, 0.3),
        (1990, "B", 2, 0.2),
        (1992, "B", 4, 0.4),
    ]


def test_a_bad_cell_of_a_wide_table_is_named_where_the_user_sees_it(tmp_path):
    (tmp_path / "cv.csv").write_text("Year,A,B\n1991,0.1,0\n1990,0.1,0.2\n")
    message = refusal(tmp_path, "Year,A,B\n1990,1,-2\n1991,3,4\n", cv_file="cv.csv")
    assert 'table, line 2, column "B": -2 is not a valid index' in message
    assert 'cv.csv, line 2, column "B": 0 is not a valid CV' in message


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Year,Survey,CPUE\n1990,1.5,2\n", [(1990, "Survey", 1.5), (1990, "CPUE", 2)]),
        ("Year,Survey,CPUE\n1990,Bay,2\n", [(1990, "Bay", 2)]),
        ("Year,Survey,CV\n1990,1.5,0.2\n", [(1990, "Survey", 1.5, 0.2)]),
        ("Year,A,cv_B,B,A CV\n1990,1,0.2,2,0.1\n", [(1990, "A", 1, 0.1), (1990, "B", 2, 0.2)]),
        ("Year,SE Gulf,NW Gulf\n1990,1,2\n", [(1990, "SE Gulf", 1), (1990, "NW Gulf", 2)]),
    ],
)
def test_a_wide_table_tells_its_indices_from_their_names_and_cvs(tmp_path, content, expected):
    assert rows(read(tmp_path, content)) == expected


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Year,A,A_se\n1990,1,0.1\n", 'column "A_se": this looks like the error'),
        ("Year,A,B,CV\n1990,1,2,0.1\n", 'column "cv": this looks like the error'),
        ("Year,A,A CV\n1990,1,0\n", 'line 2, column "A CV": 0 is not a valid CV'),
        ("year,series,index\n1990,VIMS,1\n1991,Vims,2\n", '"Vims" is typed as "VIMS" on line 2'),
        ("Year,A/B\n1990,1\n", "A/B is not a valid series.\nCorrect it. The name"),
    ],
)
def test_an_error_or_a_typo_does_not_pass_for_another_index(tmp_path, content, said):
    assert said in refusal(tmp_path, content)


def test_names_that_differ_by_a_sign_keep_their_own_values(tmp_path):
    (tmp_path / "cv.csv").write_text("Year,Age 1,Age 1+\n1990,0.1,0.2\n")
    content, both = (
        "Year,Age 1,Age 1+\n1990,1,2\n",
        [(1990, "Age 1", 1, 0.1), (1990, "Age 1+", 2, 0.2)],
    )
    assert rows(read(tmp_path, content, cv_file="cv.csv")) == both
    assert rows(read(tmp_path, content, cv_file="cv.csv", only=["Age 1"])) == both[:1]


def test_log_errors_become_cvs(tmp_path):
    frame = read(tmp_path, "series,year,index,se_log\nA,1990,1,0.8325546111576977\n")
    assert frame["cv"].tolist() == pytest.approx([1.0])  # The square root of ln 2.


def test_units_in_headers_are_kept_and_columns_can_be_chosen(tmp_path):
    content = "year,Longline (lbs),discards_thousands,Total\n1990,5,1,6\n"
    assert "would be counted twice" in refusal(tmp_path, content, "catch")
    frame = read(tmp_path, content, "catch", only=["longline", "discards_thousands"])
    assert rows(frame) == [(1990, "Longline", 5, "lb"), (1990, "discards", 1, "thousands")]
    assert rows(read(tmp_path, "yr,Landed\n1990,5\n", "catch", columns={"catch": "landed"})) == [
        (1990, 5)
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("year,catch\n1990,1\n1990,2\n", 'line 3, column "year": 1990 is also on line 2'),
        ("year,catch\n1990,1\n1993,2\n", "no row for 1991 to 1992"),
        ("year,catch\n1990,1\n1991,NA\n1992,2\n", 'line 3, column "catch": this cell is empty'),
        ("year,catch\n1990,1\n1991,\n", 'line 3, column "catch": this cell is empty'),
        ("year,catch\n1990,1\nl991,2\n", '"l991" is not a whole number'),
        ("year,catch\n1990,4,963\n", "line 2: this row has more than the header's 2 cells"),
        ("year,catch\n1990,12²\n", '"12²" is not a number'),
        ("year;catch\n1990;0,5\n1991;0.5\n", '"0,5" has a decimal comma, but "0.5"'),
        ('year,catch\n1990,"1\n1991,2\n', "line 2: a cell that starts here does not end"),
        ("year,catch,Catch\n1990,1,2\n", "the header has it twice"),
        ("year,catch,discards\n1990,1,2\n", 'column "discards": this column is unknown'),
        ("year,catch\n", "it has no rows"),
        ("", "it is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"PK\x03\x04 cut short", "not a readable workbook"),
        (workbook(A=[["year", "catch"], [1990, "=1+1"]]), '"=1+1" is not a number'),
        (workbook(A=[["year", "catch"], [1990, 1]], B=[["year", "catch"], [1990, 2]]), "A, B"),
    ],
    ids=case_name,
)
def test_what_is_wrong_or_in_doubt_is_never_patched(tmp_path, content, said):
    assert said in refusal(tmp_path, content, "catch")


def test_every_problem_of_a_table_is_reported_at_once(tmp_path):
    message = refusal(
        tmp_path, "year,series,index,cv\n1986,VIMS,1,0\n1987,VIMS,x,1\n1988,VIMS,0,1\n"
    )
    assert [f"line {line}," in message for line in (2, 3, 4)] == [True] * 3
    assert 'If VIMS has no value for 1986, leave both "index" and "cv" empty.' in message


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    (tmp_path / "huge").touch()
    os.truncate(tmp_path / "huge", 40 * SIZE_LIMIT_MB * 10**6)
    start = time.process_time()
    with pytest.raises(InputError, match=f"the limit is {SIZE_LIMIT_MB} MB"):
        read_table(tmp_path, Table(file="huge", source="test").of_kind("catch"))
    assert time.process_time() - start < 3


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    hundredths=st.lists(st.integers(0, 10**10), min_size=1, max_size=8),
    marks=st.sampled_from([",.,", ",. ", ";,.", ";, ", ";.'", "\t.,", "\t,.", "|.,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    title=st.sampled_from(["", "Débarquements, en tonnes; 2020"]),
    case=st.sampled_from([str.upper, str.title, " {} ".format]),
)
def test_any_mix_of_habits_reads_back(
    tmp_path_factory, hundredths, marks, encoding, line_end, title, case
):
    delimiter, decimal, group = marks
    values = [n / 100 for n in hundredths]
    written = [f"{v:,.2f}".translate({ord(","): group, ord("."): decimal}) for v in values]
    lines = [title, delimiter.join(map(case, ["year", "catch"]))]
    lines += [f'{1990 + i}{delimiter}"{text}"' for i, text in enumerate(written)]
    frame = read(tmp_path_factory.mktemp("table"), line_end.join(lines).encode(encoding), "catch")
    assert frame["catch"].tolist() == values


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from(["catch", "indices"]),
    st.binary(max_size=40)
    | st.lists(
        st.sampled_from(
            [
                *',,,;\t\n\n\n" .-#',
                "year",
                "catch",
                "index",
                "cv",
                "series",
                "1990",
                "1991",
                "5",
                "NA",
                "A",
            ]
        ),
        max_size=30,
    ).map(lambda parts: "year," + "".join(parts)),
)
def test_any_file_gives_a_table_or_an_input_error(tmp_path_factory, kind, content):
    try:
        frame = read(tmp_path_factory.mktemp("table"), content, kind)
    except InputError as error:
        assert all(problem.file == "table" and problem.remedy for problem in error.problems)
    else:
        assert len(frame) and pd.api.types.is_integer_dtype(frame["year"])


@pytest.mark.parametrize(
    "last",
    [
        "1992 (prelim.),7",
        "(1992),7",
        "*1992,7",
        "prelim: 1992,7",
        "this year,7",
        "1992 est.,ca. 7",
        "1992\t7",
    ],
)
def test_a_last_row_with_a_value_is_never_taken_for_a_note(tmp_path, last):
    assert "line 4" in refusal(tmp_path, f"year,catch\n1990,5\n1991,6\n{last}\n", "catch")


def test_a_short_last_row_of_a_long_table_is_kept(tmp_path):
    frame = read(tmp_path, "series,year,index,cv\nGulf survey,1990,1,0.2\nGulf survey,1991,2\n")
    assert frame["index"].tolist() == [1, 2]


@pytest.mark.parametrize(
    "note", ["1991 is preliminary", "* 1991 from 3 states", "Updated: March 3, 2024", "Mean,5.5"]
)
def test_a_note_below_the_table_is_quoted(tmp_path, note):
    warnings = []
    assert len(read(tmp_path, f"year,catch\n1990,5\n1991,6\n{note}\n", "catch", warnings)) == 2
    assert f'line 4 is left out, as a title or notes: "{note[:4]}' in warnings[0]


@pytest.mark.parametrize(
    ("cvs", "said"),
    [
        ("Year,Gulf,Japn,Other\n1990,0.1,0.2,0.3\n", 'no CVs for "Japan", but has "Japn", which'),
        ("year,series,cv\n1990,Gulf,0.1\n1990,JP,0.2\n", 'no CVs for "Japan", but has "JP"'),
        ("year,series,se\n1990,Gulf,0.1\n", 'Name the column of CVs "cv"'),
    ],
)
def test_a_name_that_differs_in_the_file_of_cvs_is_pointed_out(tmp_path, cvs, said):
    (tmp_path / "cv.csv").write_text(cvs)
    assert said in refusal(tmp_path, "Year,Gulf,Japan\n1990,1,2\n", cv_file="cv.csv")


def test_the_cvs_of_a_series_that_was_not_chosen_are_no_near_miss(tmp_path):
    (tmp_path / "cv.csv").write_text("Year,LL1\n1990,0.1\n")
    frame = read(tmp_path, "Year,LL1,LL2\n1990,1,2\n", cv_file="cv.csv", only=["LL2"])
    assert frame["cv"].isna().tolist() == [True]


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("indices", "Year,Catch (t)\n1990,5\n"),
        ("indices", "year,fleet,catch\n1990,A,5\n1990,B,6\n"),
        ("catch", CLEAN),
    ],
)
def test_catch_and_indices_do_not_pass_for_each_other(tmp_path, kind, content):
    assert "not swapped" in refusal(tmp_path, content, kind)


def test_years_under_another_name_are_pointed_out_and_the_remedy_works(tmp_path):
    (tmp_path / "cv.csv").write_text("Year,A\n1990,0.1\n")
    content = "Season,A\n1990,1\n"
    assert 'columns: {year: "Season"}' in refusal(tmp_path, content)
    frame = read(tmp_path, content, columns={"year": "Season"}, cv_file="cv.csv")
    assert rows(frame) == [(1990, "A", 1, 0.1)]
    assert "it has no header" in refusal(tmp_path, "1990,5\n1991,6\n", "catch")
