import pytest

SECTIONS = """
catch: {base: {table: <catch>}}
effort:
  table: <effort>
  extend: {to: 2004, mean_of: [2002, 2003]}
  derive:
    reference: tuna
    removals: {tuna: [bycatch], shark: [directed]}
    ratio_years: [2002, 2003]
    growth_years: [2001, 2002]
"""
TABLES = {
    "catch": "year,fleet,catch\n2002,bycatch,1\n2003,bycatch,4\n2002,directed,1\n2003,directed,12",
    "effort": "year,fleet,effort\n2000,tuna,1\n2001,tuna,2\n2002,tuna,3\n2003,tuna,5\n",
}


def test_extended_and_derived_effort_worked_out(assess):
    rows = assess(SECTIONS, **TABLES).output("effort").frames["effort"]
    effort = rows.groupby("fleet")["effort"].agg(list)
    assert effort["tuna"] == [1, 2, 3, 5, 4]
    assert effort["shark"] == [0, 3, 6, 10, 8]


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("[directed]", "[direct]", '"directed"'),
        ("ratio_years: [2002", "ratio_years: [2001", "no removals on record in 2001"),
        ("mean_of: [2002", "mean_of: [1990", "from 2000 to 2003"),
    ],
)
def test_settings_that_miss_the_data_are_refused(refusal, right, wrong, words):
    assert words in refusal(SECTIONS.replace(right, wrong), **TABLES)
