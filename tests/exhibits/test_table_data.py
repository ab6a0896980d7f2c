"""A table's CSV."""

import io

import numpy as np
import pandas as pd

from shark_calc.exhibits.data_csv import as_csv
from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.table_grid import read_grid


def test_a_number_is_written_alike_whatever_shares_its_column():
    frame = pd.DataFrame(
        {
            "words": [2110.0, "after 2303", 0.1 + 0.2],
            "gaps": [2110, None, -0.0],
            "single": np.array([0.1, 1.5e10, np.nan], "float32"),
            "kinds": pd.Categorical([2110.0, None, 2111.0]),
            "nullable": pd.array([2110, None, 1], "Float64"),
            "days": pd.to_datetime(["2003-01-02", None, "2003-01-04"]),
            2110.0: ["=1+1", "1.0", True],
        }
    )
    assert as_csv(frame).splitlines() == [
        "words,gaps,single,kinds,nullable,days,2110",
        "2110,2110,0.1,2110,2110,2003-01-02,'=1+1",
        "after 2303,,15000000000,,,,1.0",
        "0.3,0,,2111,1,2003-01-04,True",
    ]


def test_formatted_numbers_become_numbers_and_names_do_not():
    cells = [("1.0", "−1,234.0", "007"), ("2.0", "–", "8"), ("3.0", "12%", "9")]
    table = build_table(dict(zip(("Run", "Value", "Tag"), row, strict=True)) for row in cells)
    assert as_csv(table.download).split() == [
        "Run,Value,Tag",
        "1.0,-1234,007",
        "2.0,,8",
        "3.0,0.12,9",
    ]


def test_marks_have_columns_of_their_own(dusky):
    addresses = ["production/base/K//mean", "production/spreadsheet/K//mean"]
    rows = [{"Run": a, "K": dusky.value(a, per=1e6), "Plain": 1.5} for a in addresses]
    found = pd.read_csv(io.StringIO(as_csv(build_table(rows).download)))
    assert list(found) == ["Run", "K", "K (status)", "K (printed)", "Plain"]
    assert list(found["K (status)"]) == ["differs", "reproduced"]
    assert list(found["K (printed)"]) == [8.818289, 10.853103]
    assert np.allclose(found["K"] * 1e6, [*map(dusky.number, addresses)])


def test_cells_share_a_reason_and_gain_no_text(dusky):
    sets = [
        dusky.printed("dusky", "Table 2.12", f"VIMS: {y}", "Observations") for y in (1988, 1990)
    ]
    cells = [*sets, InlineValue("<b>", status="differs", published='"><i>')]
    grid = read_grid(build_table({"Row": "a", "Sets": c} for c in cells).gt.as_raw_html())
    assert [row[1].text for row in grid.body] == [*map(str, sets), "†<b>"]
    assert grid.phrases.count("Needs the set records.") == 1
    assert grid.phrases[grid.body[2][1].facts["published"]] == '"><i>'
