"""A data frame is read and checked as its file would be, and errors name the caller's rows."""

import numpy as np
import pandas as pd
import pytest

from shark_calc.errors import SharkCalcError
from shark_calc.inputs.sections.indices import Settings
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table
from shark_calc.library.call import Call

YEARS, CATCH = [1990, 1991, 1992, 1993], [961.0, 1.032, 0.00012345678901234567, 540.0]
PLAIN = pd.DataFrame({"year": YEARS, "catch": CATCH})
DATES = pd.to_datetime([f"{year}-07-01" for year in YEARS])


def read(given, kind="catch"):
    with Call() as call:
        return call.read(call.table(kind, given, kind), kind).reset_index(drop=True)


def refusal(given, kind="catch"):
    with pytest.raises(SharkCalcError) as caught:
        read(given, kind)
    return str(caught.value)


@pytest.mark.parametrize(
    "given",
    [
        PLAIN,
        PLAIN.set_index("year"),
        PLAIN.set_index("year", drop=False),
        PLAIN.set_index("year")["catch"],
        PLAIN.set_axis(pd.Index([40, 7, 300, 12], name="record")),
        PLAIN.rename(columns={"year": " Yr", "catch": "Catch"}),
        PLAIN.astype({"year": float}),
        PLAIN.astype({"year": "Int64", "catch": "Float64"}),
        PLAIN.astype("category"),
        PLAIN.astype(object),
        PLAIN.astype(str),
        PLAIN.assign(year=DATES),
        PLAIN.assign(year=DATES.to_period("Y")),
        PLAIN.assign(**{"Unnamed: 2": np.nan}).reindex(range(6)),
        pd.Series(CATCH, YEARS),
        pd.Series(CATCH, DATES),
        {"year": YEARS, "catch": CATCH},
    ],
)
@pytest.mark.filterwarnings("error")
def test_every_usual_form_gives_the_same_table_to_the_last_bit(given):
    before = given.copy()
    pd.testing.assert_frame_equal(read(given), PLAIN, check_exact=True)
    assert given == before if isinstance(given, dict) else given.equals(before)


def test_a_wide_frame_gives_what_its_file_gives(tmp_path):
    values = np.random.default_rng(1).lognormal(size=(4, 2))
    wide = pd.DataFrame(values, pd.Index(YEARS, name="year"), ["Trawl", 7]).astype("Float64")
    wide["Trawl CV"] = [0.2, 0.3, 0.25, 0.2]
    wide.loc[1991, 7] = pd.NA
    wide.to_csv(tmp_path / "indices.csv")
    from_file = read_table(tmp_path, Table(file="indices.csv", source="test").of_kind("indices"))
    found = read(wide, "indices")
    pd.testing.assert_frame_equal(found, from_file.reset_index(drop=True), check_exact=True)
    assert found["index"].tolist() == [*values[:, 0], *values[[0, 2, 3], 1]]


def test_the_levels_of_an_index_are_columns():
    long = pd.concat([PLAIN.assign(fleet="Net"), PLAIN.assign(fleet="Line", catch=[5, 9, 2, 4])])
    pd.testing.assert_frame_equal(read(long.set_index(["year", "fleet"])), read(long))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("catch.csv", "catch: this is a path, and a data frame is needed.\nRead it first"),
        (CATCH, "this is of type list"),
        (None, "this is of type NoneType"),
        (PLAIN[:0], "catch: it is empty."),
        (PLAIN * np.nan, "catch: every value is missing."),
        (pd.Series(CATCH), "catch: this Series has no years."),
        (PLAIN[["year", "catch", "catch"]], 'column "catch": two columns have this name.'),
        (pd.concat({"a": PLAIN}, axis="columns"), "its columns have 2 levels"),
        (PLAIN.assign(catch=True), 'row 0, column "catch": "True" is not a number.'),
        (PLAIN.assign(catch=[1, np.inf, 2, 3]), 'row 1, column "catch": "inf" is not a number.'),
        (PLAIN.assign(catch=[[1], 2, 3, 4]), 'row 0, column "catch": "[1]" is not a number.'),
        (PLAIN.assign(catch=["1,234", "5", "6", "7"]), "Convert the column from text to numbers."),
        (PLAIN.assign(year=[1990, 1991.5, 1992, 1993]), '"1991.5" is not a whole number.'),
        (pd.Series([1, pd.NA, 2, 3], YEARS, "Int64"), 'row 1991, column "catch": this cell is'),
        (PLAIN.drop(index=1), 'catch, row 2, column "year": there is no row for 1991.'),
        (
            PLAIN.set_axis([*"abcd"]).replace(1993, 1990),
            'row d, column "year": 1990 is also on row a',
        ),
        (pd.concat([PLAIN, PLAIN[1:2]]), "row 1 (position 4), column"),
        (PLAIN.rename(columns={"year": "Season"}), 'seems to hold the years.\nRename it "year".'),
    ],
)
def test_a_refusal_is_in_the_callers_terms(given, words):
    message = refusal(given)
    assert words in message
    assert not any(word in message for word in ("line ", "assessment.yml", "project", "`"))


def test_a_warning_points_at_the_callers_line_and_is_kept():
    with pytest.warns(UserWarning, match="these columns are not used: note") as caught, Call() as c:
        c.read(c.table("catch", PLAIN.assign(note="revised"), "catch"), "catch")
    assert [warning.filename for warning in caught] == [__file__]
    assert c.warnings == [str(caught[0].message)]


def test_a_setting_is_named_as_its_argument():
    refused = pytest.raises(ValueError, match=r"^cv: -1.0 is not valid \(it must be greater than 0")
    with refused, Call({"default_cv": "cv"}) as call:
        call.settings(Settings, {"default_cv": np.float64(-1)})


def test_a_project_of_frames_meets_the_checks_that_span_tables():
    indices = pd.DataFrame({"year": [1990, 1992, 2091], "index": [3, 2, 1], "cv": 0.2}, [*"xyz"])
    late = "indices, row z: Index has a value for 2091, but the catch ends in 1993"
    with pytest.warns(UserWarning) as caught, Call() as call:
        sections = {
            "catch": {"base": {"table": call.table("catch", PLAIN, "catch")}},
            "indices": {"table": call.table("indices", indices, "indices")},
        }
        outputs = call.run(call.project(sections))
    assert any(late in str(warning.message) for warning in caught)
    assert outputs["indices", "base"].frames["indices"]["index"].tolist() == [3, 2, 1]


def test_a_fault_of_many_rows_is_abridged():
    said = refusal(pd.Series(-99.0, range(1900, 2000)))
    assert said.count("is not a valid catch") == 5
    assert "95 more like row 1900, as far as row 1999." in said
