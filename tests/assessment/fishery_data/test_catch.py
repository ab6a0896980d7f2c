import pytest

TABLE = "catch: {base: {table: <catch>}}"
REPORTS = """year,fleet,stratum,program,catch,number
2000,line,south,dealers,10,
2000,line,south,logbook,30,
2000,line,north,port,5,
2001,line,south,dealers,40,
2001,line,south,logbook,20,
2001,line,north,port,0,
2000,rod,coast,anglers,,100
2001,rod,coast,anglers,,200
"""


def totals(report, scenario="base"):
    return list(report.output("catch", scenario).frames["catch"].groupby("year")["catch"].sum())


def test_reports_worked_out(assess):
    report = assess(
        """
catch:
  base:
    reports: <reports>
    mean_weights: {anglers: 0.1}
    discards: {dead: {of: south, rate: 0.5, first_year: 2001}}
  scenarios: {anglers: {fleets: [rod]}}
  sectors: {commercial: [line, dead]}
""",
        reports=REPORTS,
    )
    assert totals(report) == pytest.approx([30 + 5 + 10, 40 + 20 + 20])
    assert totals(report, "anglers") == pytest.approx([10, 20])
    share = "catch_summary/base/share/commercial/"
    assert report.number(share + "mean") == pytest.approx((35 / 45 + 60 / 80) / 2)
    assert report.number(share + "pooled") == pytest.approx(95 / 125)
    assert not report.output("catch_summary").warnings


def test_numbers_need_a_weight(refusal):
    message = refusal("catch: {base: {reports: <reports>}}", reports=REPORTS)
    assert "line 8" in message and "mean_weights" in message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("year,catch\n2000,1\n2002,1\n", "2001"),
        ("year,catch\n2000,1\n2001,1\n2001,2\n", "line 4"),
        ("year,catch\n2000,1\n2001,-1\n", "line 3"),
        ("year,fleet,catch\n2000,a,1\n2003,b,1\n", "no row for 2001 to 2002"),
        ("year,catch,unit\n2000,1,t\n2001,900,kg\n", "unit_factors"),
    ],
)
def test_a_faulty_catch_is_refused(refusal, rows, words):
    message = refusal(TABLE, catch=rows)
    assert "catch.csv" in message and words in message


def test_a_stated_factor_converts_another_unit(assess):
    sections = "catch: {base: {table: <catch>, unit_factors: {kg: 0.001}}}"
    report = assess(sections, catch="year,catch,unit\n2000,1,t\n2001,900,kg\n2002,0.8,t\n")
    assert totals(report) == pytest.approx([1, 0.9, 0.8])
    assert report.number("catch_summary/base/slope/total 2000-2002/value") == pytest.approx(-0.1)


def test_a_lapsed_fleet_and_a_jump_are_warned_of(assess):
    rows = "year,fleet,catch\n2000,a,1\n2000,b,1\n2001,b,1\n2002,b,1000\n"
    lapse, jump = assess(TABLE, catch=rows).output("catch_summary").warnings
    assert "for a in 2001-2002" in lapse and "100-fold in 2002" in jump


FROM_EFFORT = """
effort: {table: <effort>}
catch:
  base: {table: <catch>}
  scenarios:
    rebuilt:
      from_effort:
        fleets: {total: hooks}
        trusted_years: [2001, 2002]
        closed_from: 2003
        closed_fraction: 0.1
"""
CATCH = "year,catch\n2001,4\n2002,16\n2003,99\n"
EFFORT = "year,fleet,effort\n2000,hooks,1\n2001,hooks,2\n2002,hooks,4\n"


def test_catch_from_effort_worked_out(assess):
    report = assess(FROM_EFFORT, catch=CATCH, effort=EFFORT + "2003,hooks,5\n")
    assert totals(report, "rebuilt") == pytest.approx([3, 6, 12, 1.2])


def test_catch_beyond_the_effort_is_not_dropped(refusal):
    assert "no effort in 2003" in refusal(FROM_EFFORT, catch=CATCH, effort=EFFORT)
