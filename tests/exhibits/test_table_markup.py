from shark_calc import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.table_fit import fit
from shark_calc.exhibits.table_grid import read_grid


def first_column(*texts):
    grid = read_grid(build_table({"Name": text, "N": 1} for text in texts).gt.as_raw_html())
    fit(grid, wide=False)
    return [row[0].runs for row in grid.body]


def test_a_name_from_the_inputs_is_neither_a_subscript_nor_a_reference(catch_project):
    catch = "year,Net_{GOM},@fig-one\n2000,1,5\n2001,3,4\n2002,2,7\n"
    (catch_project / "catch.csv").write_text(catch)
    Report.open(catch_project)
    assert first_column("B_{0} of Net_{GOM}", "@fig-one") == [
        [{"text": "B"}, {"text": "0", "sub": True}, {"text": " of Net_{GOM}"}],
        [{"text": "@\u200bfig-one"}],
    ]


def test_a_long_thai_name_never_wraps_before_a_vowel_sign():
    ((run,),) = first_column("ก" + "กิ" * 20)
    assert "\u200b" in run["text"]
    assert "\u200bิ" not in run["text"]
