"""`shark-calc cpue`, on sets whose index can be worked out."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy.special import hyp0f1

from shark_calc.cli import main

# Half the sets are positive. Their rates' geometric means are 4 and 2, and their means 5 and 2.5.
SETS = """\
year,area,hooks,hours,sharks
2001,north bay,1000,2,0
2001,south,1000,2,0
2001,north bay,1000,2,2
2001,south,1000,2,8
2002,north bay,1000,2,0
2002,south,1000,2,0
2002,north bay,1000,2,4
2002,south,1000,2,1
"""
PLAIN = "--no-bias-correction"


@pytest.fixture
def cpue(tmp_path, capsys):
    """Gives the exit status, the printed table and the messages."""

    def run(content, *options, effort="hooks"):
        path = tmp_path / "sets.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with pytest.raises(SystemExit) as stop:
            main(["cpue", str(path), "--catch", "sharks", "--effort", effort, *options])
        printed, messages = capsys.readouterr()
        table = pd.read_csv(io.StringIO(printed)) if printed else None
        return stop.value.code, table, " ".join(messages.split())

    return run


def test_the_index_its_cv_and_its_limits(cpue):
    status, table, _ = cpue(SETS, PLAIN)
    index = np.array([2, 1]) / 1000
    # The logit has variance 1 / (4 × 0.25); the log mean has s² / 2, with s² = 2 ln² 2.
    cv = np.sqrt(0.5**2 + np.expm1(np.log(2) ** 2))
    spread = np.exp(1.959964 * np.sqrt(np.log1p(cv**2)))
    assert status == 0
    assert list(table) == ["year", "n", "n_positive", "index", "cv", "lower", "upper"]
    assert table.iloc[:, :3].to_numpy().tolist() == [[2001, 4, 2], [2002, 4, 2]]
    expected = np.column_stack([index, [cv, cv], index / spread, index * spread])
    assert table.iloc[:, 3:].to_numpy() == pytest.approx(expected)


def test_the_bias_correction_is_the_default(cpue):
    correction = hyp0f1(1, np.log(2) ** 2 / 2)  # Finney's g((s² - v) / 2), on two df.
    assert cpue(SETS)[1]["index"].tolist() == pytest.approx(
        [0.002 * correction, 0.001 * correction]
    )


def test_the_poisson_form_with_two_columns_of_effort(cpue):
    table = cpue(SETS, "--positive", "poisson", effort="hooks,hours")[1]
    assert table["index"].tolist() == pytest.approx([2.5 / 2000, 1.25 / 2000])


def test_a_factor_with_no_effect_is_kept_only_without_selection(cpue):
    _, selected, messages = cpue(SETS, "--factors", "area")
    assert "Selected for the lognormal part: year" in messages
    assert "area" not in messages
    assert selected.equals(cpue(SETS)[1])
    assert (cpue(SETS, "--factors", "area", "--no-select")[1]["cv"] > selected["cv"]).all()


def test_a_column_of_fractions_is_continuous_unless_told_otherwise(cpue):
    rng = np.random.default_rng(1)
    depth = rng.choice([1.5, 2.5, 3.5], 60)
    sets = pd.DataFrame({"year": [2001, 2002] * 30, "hooks": 1, "depth": depth})
    text = sets.assign(sharks=rng.poisson(np.where(depth == 2.5, 3, 1))).to_csv(index=False)
    guessed, continuous, categorical = (
        cpue(text, "--no-select", "--factors", f"depth{kind}")
        for kind in ("", ":continuous", ":categorical")
    )
    assert "depth holds fractions, so it is taken as continuous" in guessed[2]
    assert guessed[1].equals(continuous[1])
    assert not np.allclose(guessed[1]["index"], categorical[1]["index"], rtol=0.01)


@pytest.mark.parametrize("unknown", ["", "NA", "-"])
def test_a_missing_catch_is_not_a_zero(cpue, unknown):
    _, table, messages = cpue(f"{SETS}2002,south,1000,2,{unknown}\n")
    assert table.equals(cpue(SETS)[1])
    assert "1 of 9 sets are left out for a missing value (catch: 1). Lines: 10." in messages


@pytest.mark.parametrize(
    ("saved", "options"),
    [
        (SETS.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), []),
        ("Bay survey\n\n" + SETS.upper() + "\nSource: logbooks\n", []),
        (SETS.replace("1000", '"1,000"').replace("north bay", " north  bay", 1), []),
        (SETS.replace(",", ";").replace("1000", "1.000"), ["--decimal", ","]),
        (SETS.replace("south", "южный").encode("cp1251"), ["--encoding", "cp1251"]),
    ],
    ids=["utf-16", "title and note", "thousands and spaces", "decimal comma", "code page"],
)
def test_files_as_people_save_them(cpue, saved, options):
    common = "--factors", "area", "--no-select"
    assert cpue(saved, *common, *options)[1].equals(cpue(SETS, *common)[1])


def test_a_row_that_begins_with_a_hash_is_a_set_only_on_request(cpue):
    text = "trip,year,hooks,sharks\nA,2001,9,1\nB,2001,9,2\n#3,2001,9,4\nD,2001,9,0\n"
    assert cpue(text.replace("#", "# "))[1]["n"].tolist() == [3]
    assert cpue(text, "--hash-is-data")[1]["n"].tolist() == [4]


def test_one_sheet_of_a_workbook(cpue):
    sets, book = pd.read_csv(io.StringIO(SETS)), io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        sets.assign(hooks=1).to_excel(writer, sheet_name="Draft", index=False)
        sets.to_excel(writer, sheet_name="Final", index=False)
    assert cpue(book.getvalue(), "--sheet", "Final")[1].equals(cpue(SETS)[1])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SETS.replace(",8", ",-8"), [], 'line 5, column "sharks": "-8" is not a valid catch'),
        (SETS.replace(",8", ",lots"), [], 'line 5, column "sharks": "lots" is not a number'),
        (SETS.replace("1000", "0", 1), [], 'line 2, column "hooks": "0" is not a valid effort'),
        (SETS.replace(",", ";").replace("1000", "1.000"), [], '"1.000" could be 1.000 or 1000'),
        (SETS, ["--factors", "aera"], 'column "aera": this column is missing. Did you mean "area"'),
        (SETS, ["--factors", "sharks"], "named for two roles"),
    ],
    ids=["negative", "text", "no effort", "doubtful mark", "misspelt", "two roles"],
)
def test_bad_input_is_refused_with_its_place(cpue, text, options, message):
    status, table, messages = cpue(text, *options)
    assert (status, table) == (2, None)
    assert message in messages


def test_records_with_no_catch_fail(cpue):
    status, table, messages = cpue("year,hooks,sharks\n2001,5,0\n2002,5,0\n")
    assert (status, table) == (1, None)
    assert "No complete set has a catch above zero" in messages
